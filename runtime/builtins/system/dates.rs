//! Time stamps as dates in the Gregorian calendar, and as text in English.

use std::sync::LazyLock;

use tz::{TimeZone, UtcDateTime};

use crate::builtins::Effect::{Logged, Pure};
use crate::builtins::Registry;
use crate::builtins::streams::Target;
use crate::builtins::text::{Accept, text_of};
use crate::machine::Machine;
use crate::term::arith::nearest_float;
use crate::term::{Atom, Cell, Error, Outcome, Store, Terms, View, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("stamp_date_time(+Stamp, -Date, +Zone)", Pure, stamp_date_time, "A date/9 in `local`, `'UTC'` or an offset.");
    r.add(
        "date_time_stamp(+Date, -Stamp)",
        Pure,
        date_time_stamp,
        "The time stamp of a date/9, whose fields may overflow.",
    );
    r.add("format_time(+Output, +Format, +Time)", Logged, format_time, "Writes a stamp or a date, as C's `strftime`.");
    r.add(
        "format_time(+Output, +Format, +Time, +Locale)",
        Logged,
        format_time,
        "Like format_time/3; Locale is `posix`.",
    );
}

const DAYS: [&str; 7] = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const DAY: i64 = 86_400;

#[derive(Clone, Copy)]
struct Zone {
    /// In seconds, east of Greenwich.
    offset: i64,
    name: Option<&'static str>,
    summer: Option<bool>,
}

const UTC: Zone = Zone { offset: 0, name: Some("UTC"), summer: None };

fn local_zone(stamp: f64) -> Zone {
    static LOCAL: LazyLock<TimeZone> = LazyLock::new(|| {
        let zone = std::env::var("TZ").map_or_else(|_| TimeZone::local(), |name| TimeZone::from_posix_tz(&name));
        zone.unwrap_or_else(|_| TimeZone::utc())
    });
    LOCAL.find_local_time_type(stamp as i64).map_or(UTC, |local| Zone {
        offset: local.ut_offset().into(),
        name: Some(local.time_zone_designation()).filter(|name| !name.is_empty()).or(UTC.name),
        summer: Some(local.is_dst()),
    })
}

struct Moment {
    stamp: f64,
    zone: Zone,
    /// What a clock in the zone shows.
    clock: UtcDateTime,
}

impl Moment {
    fn new(stamp: f64, zone: Zone) -> Result<Moment, Error> {
        let seconds = (stamp.floor() as i64).saturating_add(zone.offset);
        let clock = UtcDateTime::from_timespec(seconds, 0).ok().filter(|_| stamp.is_finite());
        Ok(Moment { stamp, zone, clock: clock.ok_or_else(|| Error::representation("time"))? })
    }
}

fn stamp_of(m: &Machine, term: Cell) -> Result<f64, Error> {
    Ok(nearest_float(&m.as_number(term).ok_or_else(|| Error::expected("float", term))?))
}

/// The stamp and zone of `date/9` or `date/3`. Fields after the year may be unbound.
fn from_date(m: &Machine, date: Cell) -> Result<(f64, Zone), Error> {
    let fields = match m.view(date) {
        View::Compound(name, fields) if name.text() == "date" && matches!(fields.len(), 3 | 9) => fields,
        _ => return Err(Error::expected("time", date)),
    };
    let field = |i: usize| fields.get(i).map(|&field| m.deref(field)).filter(|field| !field.is_var());
    let integer = |i, default| field(i).map_or(Ok(default), |n| m.integer_of(n).map(|n| n.clamp(-1 << 40, 1 << 40)));
    let months = m.integer_of(fields[0])?.clamp(-1 << 40, 1 << 40) * 12 + integer(1, 1)? - 1;
    let first = i32::try_from(months.div_euclid(12))
        .ok()
        .and_then(|year| UtcDateTime::new(year, months.rem_euclid(12) as u8 + 1, 1, 0, 0, 0, 0).ok());
    let start = first.ok_or_else(|| Error::representation("time"))?.unix_time();
    let whole = start + (integer(2, 1)? - 1) * DAY + integer(3, 0)? * 3600 + integer(4, 0)? * 60;
    let clock = whole as f64 + field(5).map_or(Ok(0.0), |seconds| stamp_of(m, seconds))?;
    let name = field(7).and_then(Cell::as_atom).filter(|&name| name != Atom::MINUS).map(Atom::text);
    let zone = match field(6) {
        Some(_) => Zone { offset: -integer(6, 0)?, name, summer: None },
        None if name == UTC.name => UTC,
        None => local_zone(clock - local_zone(clock).offset as f64),
    };
    Ok((clock - zone.offset as f64, zone))
}

fn date_time_stamp(m: &mut Machine) -> Outcome {
    let [date, result] = m.args();
    let stamp = m.float(from_date(m, date)?.0);
    m.unify(result, stamp)
}

fn stamp_date_time(m: &mut Machine) -> Outcome {
    let [stamp, result, place] = m.args();
    let stamp = stamp_of(m, stamp)?;
    let zone = match place.as_atom().map(Atom::text) {
        Some("UTC") => UTC,
        Some("local") => local_zone(stamp),
        Some(_) => return Err(Error::domain("timezone", place)),
        None if place.is_var() && m.unify(place, atom!("local").into())? => local_zone(stamp),
        None => Zone { offset: -m.integer_of(place)?.clamp(-DAY, DAY), name: None, summer: None },
    };
    let Moment { clock, .. } = Moment::new(stamp, zone)?;
    let [month, day, hour, minute] =
        [clock.month(), clock.month_day(), clock.hour(), clock.minute()].map(|n| Cell::small(n.into()));
    let seconds = m.float(f64::from(clock.second()) + (stamp - stamp.floor()));
    let name = zone.name.map_or(Atom::MINUS, Atom::new).into();
    let summer = zone.summer.map_or(Atom::MINUS, |summer| if summer { Atom::TRUE } else { Atom::FALSE }).into();
    let (year, west) = (Cell::small(clock.year().into()), Cell::small(-zone.offset));
    let date = m.compound(atom!("date"), &[year, month, day, hour, minute, seconds, west, name, summer]);
    m.unify(result, date)
}

fn format_time(m: &mut Machine) -> Outcome {
    let [output, format, time] = m.args();
    let (stamp, zone) = match m.as_number(time).as_ref().map(nearest_float) {
        Some(stamp) => (stamp, local_zone(stamp)),
        None => from_date(m, time)?,
    };
    let text = render(&text_of(m, format, Accept::Text, "text")?, &Moment::new(stamp, zone)?);
    Target::of(m, output)?.deliver(m, &text)
}

fn render(format: &str, moment: &Moment) -> String {
    let (mut text, mut rest) = (String::new(), format);
    while let Some((plain, directive)) = rest.split_once('%') {
        let bare = directive.trim_start_matches(|c: char| c.is_ascii_digit() || ":EO-_^".contains(c));
        let modifiers = &directive[..directive.len() - bare.len()];
        let mut chars = bare.chars();
        let field = field(chars.next().unwrap_or('%'), modifiers, moment);
        text += plain;
        text += &match modifiers {
            "-" => field.strip_prefix(['0', ' ']).filter(|rest| !rest.is_empty()).unwrap_or(&field).to_owned(),
            "_" if field.len() > 1 && field.starts_with('0') => field.replacen('0', " ", 1),
            "^" => field.to_uppercase(),
            _ => field,
        };
        rest = chars.as_str();
    }
    text + rest
}

fn field(directive: char, modifiers: &str, moment: &Moment) -> String {
    let Moment { stamp, zone, clock } = moment;
    let (weekday, yearday) = (i64::from(clock.week_day()), i64::from(clock.year_day()));
    let (day_name, month_name) = (DAYS[weekday as usize], MONTHS[usize::from(clock.month() - 1)]);
    let (since_monday, hour12) = ((weekday + 6) % 7, (clock.hour() + 11) % 12 + 1);
    // A week of ISO 8601 belongs to the year that has its Thursday.
    let thursday = UtcDateTime::from_timespec(clock.unix_time() + (3 - since_monday) * DAY, 0).unwrap_or(*clock);
    let two = |n: i64| format!("{n:02}");
    match directive {
        'a' => day_name[..3].to_owned(),
        'A' => day_name.to_owned(),
        'b' | 'h' => month_name[..3].to_owned(),
        'B' => month_name.to_owned(),
        'c' | '+' => render("%a %b %e %T %Y", moment),
        'C' => two((clock.year() / 100).into()),
        'd' => two(clock.month_day().into()),
        'D' | 'x' => render("%m/%d/%y", moment),
        'e' => format!("{:2}", clock.month_day()),
        'f' => {
            let digits = modifiers.parse().unwrap_or(6).clamp(1, 9);
            let scale = 10f64.powi(digits as i32);
            format!("{:0digits$}", ((stamp - stamp.floor()) * scale).round().min(scale - 1.0))
        }
        'F' => render("%Y-%m-%d", moment),
        'g' => two(thursday.year().rem_euclid(100).into()),
        'G' => thursday.year().to_string(),
        'H' => two(clock.hour().into()),
        'I' => two(hour12.into()),
        'j' => format!("{:03}", yearday + 1),
        'k' => format!("{:2}", clock.hour()),
        'l' => format!("{hour12:2}"),
        'm' => two(clock.month().into()),
        'M' => two(clock.minute().into()),
        'n' => "\n".to_owned(),
        'p' => if clock.hour() < 12 { "AM" } else { "PM" }.to_owned(),
        'P' => render("%p", moment).to_lowercase(),
        'r' => render("%I:%M:%S %p", moment),
        'R' => render("%H:%M", moment),
        's' => stamp.floor().to_string(),
        'S' => two(clock.second().into()),
        't' => "\t".to_owned(),
        'T' | 'X' => render("%H:%M:%S", moment),
        'u' => (since_monday + 1).to_string(),
        'U' => two((yearday + 7 - weekday) / 7),
        'V' => two((thursday.year_day() / 7 + 1).into()),
        'w' => weekday.to_string(),
        'W' => two((yearday + 7 - since_monday) / 7),
        'y' => two(clock.year().rem_euclid(100).into()),
        'Y' => clock.year().to_string(),
        'z' => {
            let (sign, minutes) = (if zone.offset < 0 { '-' } else { '+' }, zone.offset.abs() / 60);
            format!("{sign}{:02}{}{:02}", minutes / 60, if modifiers == ":" { ":" } else { "" }, minutes % 60)
        }
        'Z' => zone.name.unwrap_or_default().to_owned(),
        '%' => "%".to_owned(),
        other => format!("%{modifiers}{other}"),
    }
}
