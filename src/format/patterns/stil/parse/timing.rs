//! Waveform tables. A character means what its events do, whatever its letter.

use super::parser::{Parser, define};
use crate::format::patterns::stil::syntax::{Action, Table, Waveform, unsupported};
use crate::{Error, Result};

#[derive(Clone, Copy)]
enum Event {
    /// To no level if it is off or unknown.
    Drive(Option<u8>),
    Compare(u8),
    Nothing,
    Unsupported(&'static str),
}

impl<'a> Parser<'a, '_> {
    pub(super) fn table(&mut self, keyword: &'a str) -> Result<()> {
        match keyword {
            "WaveformTable" => {}
            "SignalGroups" => return self.last_name().map(drop),
            _ => return self.other(keyword),
        }
        let (name, signals) = (self.scanner.name()?, self.program.signals.len());
        self.budget.spend(signals * size_of::<Table>())?;
        let mut table = vec![Vec::new(); signals];
        self.keywords(|parser, keyword| match keyword {
            "Period" => parser.scanner.skip_statement(),
            "Waveforms" => parser.block(|parser| parser.waveforms(&mut table)),
            _ => parser.other(keyword),
        })?;
        define(self.program.tables.entry(name), table)
    }

    /// Those of one signal or group.
    fn waveforms(&mut self, table: &mut Table) -> Result<()> {
        self.scanner.skip_label();
        let signals = self.reference()?.signals;
        self.block(|parser| {
            parser.scanner.skip_label();
            let characters = parser.scanner.word("waveform characters")?;
            if parser.scanner.peek() != Some('{') && characters.starts_with("Inherit") {
                return parser.other(characters);
            }
            let events = parser.events(characters.len())?;
            for (index, character) in characters.bytes().enumerate() {
                parser.budget.spend(events.len() + signals.len() * size_of::<Waveform>())?;
                let own = events.iter().map(|(time, each)| (*time, each[index % each.len()]));
                let waveform = waveform(own.collect());
                for &signal in signals.iter() {
                    match table[signal].iter().find(|(known, _)| *known == character) {
                        None => table[signal].push((character, waveform)),
                        Some((_, known)) if *known == waveform => {}
                        Some(_) => {
                            let (name, character) =
                                (&parser.program.signals[signal].name, char::from(character));
                            return Err(Error::new(format!(
                                "`{name}` has two waveforms `{character}` in one table"
                            )));
                        }
                    }
                }
            }
            Ok(())
        })
    }

    /// Each time, with one event for all the characters or one for each.
    fn events(&mut self, characters: usize) -> Result<Vec<(f64, Vec<Event>)>> {
        let mut events = Vec::new();
        self.block(|parser| {
            parser.scanner.skip_label();
            if parser.scanner.peek() != Some('\'') {
                let keyword = parser.scanner.word("a time in single quotes")?;
                return parser.other(keyword);
            }
            let (time, mut each) = (seconds(parser.scanner.quoted("'")?)?, Vec::new());
            while each.is_empty() || parser.scanner.eat("/") {
                each.push(event(parser.scanner.word("an event")?)?);
            }
            if each.len() != 1 && each.len() != characters {
                let count = each.len();
                return Err(Error::new(format!("{count} events are for {characters} characters")));
            }
            events.push((time, each));
            parser.scanner.expect(";")
        })?;
        Ok(events)
    }
}

fn seconds(time: &str) -> Result<f64> {
    let units = [("fs", 15), ("ps", 12), ("ns", 9), ("us", 6), ("ms", 3), ("s", 0), ("", 0)];
    let value = units.iter().find_map(|(unit, places)| {
        let number: f64 = time.trim().strip_suffix(unit)?.trim_end().parse().ok()?;
        number.is_finite().then(|| number / 10_f64.powi(*places))
    });
    value.ok_or_else(|| unsupported(&format!("the time expression `{time}`")))
}

fn event(name: &str) -> Result<Event> {
    Ok(match name {
        "D" | "ForceDown" => Event::Drive(Some(0)),
        "U" | "ForceUp" => Event::Drive(Some(1)),
        "N" | "ForceUnknown" | "Z" | "ForceOff" => Event::Drive(None),
        "L" | "CompareLow" => Event::Compare(0),
        "H" | "CompareHigh" => Event::Compare(1),
        "X" | "x" | "CompareUnknown" | "M" | "Marker" => Event::Nothing,
        "P" | "ForcePrior" => Event::Unsupported("the prior level"),
        "T" | "CompareOff" => Event::Unsupported("a compare with high impedance"),
        "V" | "CompareValid" => Event::Unsupported("a compare with either level"),
        "l" | "h" | "t" | "v" => Event::Unsupported("a window compare"),
        _ if name.starts_with("Compare") && name.ends_with("Window") => {
            Event::Unsupported("a window compare")
        }
        _ => return Err(unsupported(&format!("the event `{name}`"))),
    })
}

fn waveform(mut events: Vec<(f64, Event)>) -> Waveform {
    events.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut drives, mut compares) = (Vec::new(), Vec::new());
    for (time, event) in events {
        match event {
            Event::Drive(level) => drives.push((time, level)),
            Event::Compare(level) => compares.push((time, level)),
            Event::Nothing => {}
            Event::Unsupported(what) => {
                return Waveform { action: Action::Unsupported(what), time };
            }
        }
    }
    drives.dedup_by_key(|(_, level)| *level);
    // A pulse need not restate the level that it starts from.
    if let [(time, Some(_)), (_, rest @ Some(_))] = drives[..]
        && time > 0.0
    {
        drives.insert(0, (0.0, rest));
    }
    let is_pulse = drives.len() % 2 == 1 && drives.iter().all(|(_, level)| level.is_some());
    let (action, time) = match (&drives[..], &compares[..]) {
        ([] | [(_, None)], []) => (Action::Idle, 0.0),
        ([] | [(_, None)], &[(time, level)]) => (Action::Compare(level), time),
        (&[(time, Some(level))], []) => (Action::Drive(level), time),
        (&[(_, Some(rest)), (time, _), ..], []) if is_pulse => {
            (Action::Pulse { rest, count: u8::try_from(drives.len() / 2).unwrap_or(u8::MAX) }, time)
        }
        (_, []) => (Action::Unsupported("a change of level that is no pulse"), 0.0),
        _ => (Action::Unsupported("a compare beside a drive or another compare"), 0.0),
    };
    Waveform { action, time }
}
