//! A decaying score for each place where choicepoints are made.
//!
//! A site whose tasks were cut, cancelled or tiny must wait longer before it is stolen from again.
//! Each task that turns out well takes some of that back.

use hashbrown::HashMap;

use super::steal::HEARTBEAT;
use crate::machine::Site;

const MOST_PATIENCE: f32 = 4096.0;
/// A choicepoint over a range only gets older, so past this its site also rests between steals.
const RESTING_PATIENCE: f32 = 8.0;

struct Score {
    /// In heartbeats.
    patience: f32,
    rests_until: u64,
}

#[derive(Default)]
pub struct Sites(HashMap<Site, Score>);

impl Sites {
    pub fn allows(&self, site: Site, age: u64, now: u64) -> bool {
        self.0
            .get(&site)
            .is_none_or(|score| age as f32 >= score.patience * HEARTBEAT as f32 && now >= score.rests_until)
    }

    fn scale(&mut self, site: Option<Site>, now: u64, factor: f32) {
        let Some(site) = site else { return };
        let score = self.0.entry(site).or_insert(Score { patience: 1.0, rests_until: 0 });
        score.patience = (score.patience * factor).clamp(1.0, MOST_PATIENCE);
        score.rests_until = if score.patience > RESTING_PATIENCE { now + score.patience as u64 * HEARTBEAT } else { 0 };
    }

    /// A continuation has turned out to have no goal to give.
    pub fn note_barren(&mut self, site: Site, now: u64) {
        self.scale(Some(site), now, 2.0 * RESTING_PATIENCE);
    }

    /// A stolen goal and its owner have both worked for this long.
    pub fn note_overlap(&mut self, site: Option<Site>, now: u64, work: u64) {
        self.scale(site, now, if work < HEARTBEAT / 2 { 4.0 } else { 0.5 });
    }

    pub fn note_waste(&mut self, site: Option<Site>, now: u64) {
        self.scale(site, now, 1.5);
    }

    /// A task has been joined after this much work. Unless `is_done`, it could have gone on.
    pub fn note_work(&mut self, site: Option<Site>, now: u64, work: u64, is_done: bool) {
        match work {
            _ if work >= 8 * HEARTBEAT => self.scale(site, now, 0.4),
            _ if work >= HEARTBEAT / 4 => self.scale(site, now, 0.8),
            _ if is_done => self.scale(site, now, 1.2),
            _ => {}
        }
    }
}
