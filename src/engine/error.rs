//! The errors of the API.

use std::fmt;

use super::Term;

/// Why a query ended early, or a request was not carried out.
///
/// ```
/// use orlog::{Engine, Error};
///
/// let Err(Error::Thrown { ball, message }) = Engine::new().query("atom_length(_, _)").first() else { panic!() };
/// assert!(ball.to_string().starts_with("error(instantiation_error,"));
/// assert!(message.contains("atom_length/2"));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A Prolog exception that nothing caught.
    Thrown {
        /// The term that was thrown. If it is cyclic or huge, this is a string that shows its start.
        ball: Term,
        /// What `print_message/2` says of it.
        message: String,
    },
    /// The program called `halt/1` with this status. The process and the engine go on.
    Halted(i32),
    /// The query's [`timeout`](crate::Query::timeout) passed.
    TimedOut,
    /// The query was [cancelled](crate::Canceller).
    Cancelled,
    /// Anything else, with the reason.
    Refused(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Thrown { message, .. } | Error::Refused(message) => f.write_str(message),
            Error::Halted(status) => write!(f, "the program called halt({status})"),
            Error::TimedOut => f.write_str("the time limit has passed"),
            Error::Cancelled => f.write_str("the query was cancelled"),
        }
    }
}

impl std::error::Error for Error {}
