//! The share of a search that lies behind its root, as if sibling branches were all of one size.
//!
//! The root's enumerations are sampled from the start of the query, since they say only what is
//! left. One counts only if it has taken most of the work so far, so that an inner loop or one phase
//! of many never passes for the whole.

use crate::machine::Enumeration;

/// An enumeration seen fewer times may be several short ones in the same place.
const LEAST_SIGHTINGS: u32 = 8;

struct Followed {
    latest: Enumeration,
    total: u64,
    sightings: u32,
    /// The inferences at which it was first seen, and at which its running alternative was.
    since: u64,
    moved: u64,
}

#[derive(Default)]
pub struct Estimate {
    followed: Vec<Followed>,
    share: Option<f64>,
}

impl Estimate {
    /// Takes the enumerations that are open after `now` inferences, oldest first.
    pub fn sample(&mut self, open: &[Enumeration], now: u64) {
        self.followed.truncate(open.len());
        for (depth, &latest) in open.iter().enumerate() {
            let goes_on =
                |known: &&mut Followed| known.latest.identity == latest.identity && known.latest.left >= latest.left;
            if let Some(known) = self.followed.get_mut(depth).filter(goes_on) {
                known.sightings += 1;
                if std::mem::replace(&mut known.latest, latest).left > latest.left {
                    known.moved = now;
                    self.followed.truncate(depth + 1);
                }
            } else {
                self.followed.truncate(depth);
                self.followed.push(Followed { latest, total: latest.left + 1, sightings: 1, since: now, moved: now });
            }
        }
        let (mut share, mut weight, mut start) = (None, 1.0, 0);
        for each in &self.followed {
            if each.sightings < LEAST_SIGHTINGS || each.since - start > now - each.since {
                break;
            }
            weight /= each.total as f64;
            share = Some(share.unwrap_or(0.0) + weight * (each.total - 1 - each.latest.left) as f64);
            start = each.moved;
        }
        // An inner enumeration vanishes with its last alternative, which is no step back.
        self.share = share.map(|share| share.max(self.share.unwrap_or(0.0)));
    }

    /// Nothing until an enumeration has been seen to move.
    pub fn share(&self) -> Option<f64> {
        self.share.filter(|&share| share > 0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The share after each sample of what the nested enumerations have left.
    fn shares<const DEPTH: usize>(samples: impl Iterator<Item = [u64; DEPTH]>) -> Vec<Option<f64>> {
        let mut estimate = Estimate::default();
        let after = |(now, lefts): (usize, [u64; DEPTH])| {
            let open = std::array::from_fn::<_, DEPTH, _>(|at| Enumeration { identity: [at; 3], left: lefts[at] });
            estimate.sample(&open, now as u64);
            estimate.share()
        };
        samples.enumerate().map(after).collect()
    }

    #[test]
    fn an_inner_enumeration_divides_an_alternative_of_the_outer_one() {
        let shares = shares((0..128).map(|done| [3 - done / 32, 31 - done % 32]));
        assert_eq!([shares[16], shares[32], shares[112]], [0.125, 0.25, 0.875].map(Some));
    }

    #[test]
    fn a_loop_that_starts_again_is_not_the_whole_search() {
        let shares = shares((0..400).map(|done| [39 - done % 40]));
        assert!(shares[40..].iter().all(Option::is_none));
    }

    #[test]
    fn short_inner_loops_add_nothing() {
        assert!(shares((0..400).map(|done| [1, 2 - done % 3])).iter().all(Option::is_none));
    }
}
