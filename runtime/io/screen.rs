//! A status line on the terminal, which gives way to everything else that uses that terminal.
//!
//! The line is drawn only on an empty row, and is erased before anything is written or read. The
//! state is the process's and not a world's, because the terminal is.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::fs::FileTypeExt;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use nix::sys::termios::{LocalFlags, tcgetattr};
use parking_lot::Mutex;

const ERASE: &str = "\r\x1b[K";
/// How long the line stays away after a use of the terminal whose effects cannot be followed.
const DISTANCE: Duration = Duration::from_secs(1);
/// Lines that come faster than this are not each followed by the status.
const FLOOD: Duration = Duration::from_millis(20);

struct Screen {
    /// Empty while no line is drawn.
    shown: String,
    is_mid_line: bool,
    /// How many [`Turn`]s there are.
    users: usize,
    away_until: Option<Instant>,
    last_write: Option<Instant>,
}

static SCREEN: Mutex<Screen> =
    Mutex::new(Screen { shown: String::new(), is_mid_line: false, users: 0, away_until: None, last_write: None });

impl Screen {
    fn erase(&mut self) -> String {
        let shown = std::mem::take(&mut self.shown);
        if !shown.is_empty() && is_in_foreground() {
            let _ = io::stderr().write_all(ERASE.as_bytes());
        }
        shown
    }

    fn draw(&mut self, text: String) {
        let is_free = !self.is_mid_line && self.users == 0 && self.away_until.is_none_or(|time| Instant::now() > time);
        // A pager or an editor turns line editing off while it has the screen.
        if is_free && is_in_foreground() && has_mode(io::stderr(), LocalFlags::ICANON) {
            let _ = io::stderr().write_all(format!("\r{text}\x1b[K").as_bytes());
            self.shown = text;
        }
    }
}

/// Whether the standard error can show a status line.
pub fn is_present() -> bool {
    static IS_PRESENT: LazyLock<bool> =
        LazyLock::new(|| io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb"));
    *IS_PRESENT
}

fn is_in_foreground() -> bool {
    // SAFETY: both calls only read the state of the process.
    let (owner, own) = unsafe { (libc::tcgetpgrp(libc::STDERR_FILENO), libc::getpgrp()) };
    owner <= 0 || owner == own
}

fn has_mode(terminal: impl AsFd, mode: LocalFlags) -> bool {
    tcgetattr(terminal).is_ok_and(|modes| modes.local_flags.contains(mode))
}

/// The most characters that a status may have. One that wrapped could not be erased.
pub fn width() -> usize {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: this request writes one `winsize`, or nothing.
    unsafe { libc::ioctl(libc::STDERR_FILENO, libc::TIOCGWINSZ, &raw mut size) };
    // The terminal may echo a `^C` after it.
    usize::from(if size.ws_col == 0 { 80 } else { size.ws_col }).saturating_sub(3)
}

/// Replaces the status line, unless the terminal is in use.
pub fn show(text: String) {
    SCREEN.lock().draw(text);
}

/// Erases the line for good. It does not wait long for a terminal that takes no output.
pub fn close() {
    if let Some(mut screen) = SCREEN.try_lock_for(Duration::from_millis(200)) {
        screen.erase();
        screen.users += 1;
    }
}

/// Keeps the line off the screen while it lives. No lock is held meanwhile, since a read or a write may block.
struct Turn {
    displaced: String,
    /// `None` if the cursor has not moved, as far as is known.
    is_mid_line: Option<bool>,
    stays_away: bool,
}

impl Turn {
    fn take(is_mid_line: Option<bool>, stays_away: bool) -> Turn {
        let mut screen = SCREEN.lock();
        screen.users += 1;
        Turn { displaced: screen.erase(), is_mid_line, stays_away }
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        let (mut screen, now) = (SCREEN.lock(), Instant::now());
        screen.users -= 1;
        screen.is_mid_line = self.is_mid_line.unwrap_or(screen.is_mid_line);
        if self.stays_away {
            screen.away_until = Some(now + DISTANCE);
        }
        if screen.last_write.replace(now).is_none_or(|last| now > last + FLOOD) && !self.displaced.is_empty() {
            screen.draw(std::mem::take(&mut self.displaced));
        }
    }
}

/// Runs another program, which may leave the cursor anywhere.
pub fn lend<T>(run: impl FnOnce() -> T) -> T {
    let _turn = Turn::take(Some(true), true);
    run()
}

/// What a file has to do with the terminal that shows the line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Route {
    Terminal,
    /// Its reader may print what it gets.
    Pipe,
    Elsewhere,
}

impl Route {
    pub fn of(file: &impl AsFd) -> Route {
        let kind = || Some(File::from(file.as_fd().try_clone_to_owned().ok()?).metadata().ok()?.file_type());
        if !is_present() {
            Route::Elsewhere
        } else if file.as_fd().is_terminal() {
            Route::Terminal
        } else if kind().is_some_and(|kind| kind.is_fifo() || kind.is_socket()) {
            Route::Pipe
        } else {
            Route::Elsewhere
        }
    }

    pub fn write_all(self, file: &mut impl Write, bytes: &[u8]) -> io::Result<()> {
        if self == Route::Elsewhere || bytes.is_empty() {
            return file.write_all(bytes);
        }
        // An escape sequence may have moved the cursor to a row that is not empty.
        let stays_away = self == Route::Pipe || bytes.contains(&0x1b);
        let _turn = Turn::take((self == Route::Terminal).then(|| !bytes.ends_with(b"\n")), stays_away);
        file.write_all(bytes).and_then(|()| file.flush())
    }
}

/// A wait for what a person types.
pub(super) struct Typing {
    turn: Turn,
    is_echoed: bool,
}

impl Typing {
    /// `None` unless the source is a terminal.
    pub fn at(source: BorrowedFd) -> Option<Typing> {
        (is_present() && source.is_terminal())
            .then(|| Typing { turn: Turn::take(None, true), is_echoed: has_mode(source, LocalFlags::ECHO) })
    }

    pub fn end(mut self, typed: &[u8]) {
        self.turn.is_mid_line = typed.last().filter(|_| self.is_echoed).map(|&last| last != b'\n');
    }
}

/// A writer that the status line gives way to.
pub struct Shared<W>(W, Route);

impl<W: AsFd> Shared<W> {
    pub fn new(file: W) -> Shared<W> {
        let route = Route::of(&file);
        Shared(file, route)
    }
}

impl<W: Write> Write for Shared<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1.write_all(&mut self.0, bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
