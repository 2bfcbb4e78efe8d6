//! The operating system's errors as Prolog's.

use std::io::{self, ErrorKind};

use crate::term::{Cell, Error};

/// The system's own words for an error, without its number.
pub fn os_message(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}

/// The error for a failure to `action` the file `culprit`, which is of this `kind`.
pub fn file_error(error: &io::Error, action: &'static str, kind: &'static str, culprit: Cell) -> Error {
    let formal = match error.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory | ErrorKind::IsADirectory => Error::existence(kind, culprit),
        ErrorKind::InvalidFilename => Error::representation("max_path_length"),
        ErrorKind::InvalidInput => Error::domain("file_name", culprit),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => Error::resource("disk_space"),
        _ if matches!(error.raw_os_error(), Some(libc::EMFILE | libc::ENFILE)) => Error::resource("max_files"),
        _ => Error::permission(action, kind, culprit),
    };
    formal.with_message(os_message(error))
}

pub(super) fn io_error(action: &'static str, stream: Cell, message: impl Into<String>) -> Error {
    Error::new("io_error", vec![action.into(), stream.into()]).with_message(message)
}
