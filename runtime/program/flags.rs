//! A world's Prolog flags.

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum OccursCheck {
    #[default]
    Off,
    On,
    Error,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Unknown {
    #[default]
    Error,
    Warning,
    Fail,
}

/// The flags that hot code reads. Each machine keeps a copy, which it renews after a barrier.
#[derive(Clone, Copy, PartialEq, Debug, Default)]
pub struct Settings {
    pub iso: bool,
    pub occurs_check: OccursCheck,
    pub unknown: Unknown,
    /// In bytes.
    pub stack_limit: usize,
    /// In bytes.
    pub database_limit: usize,
}

pub struct Flags {
    settings: Settings,
}

impl Flags {
    pub fn new(settings: Settings, _argv: &[String]) -> Flags {
        Flags { settings }
    }

    pub fn settings(&self) -> Settings {
        self.settings
    }
}
