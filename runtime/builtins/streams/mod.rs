//! The built-ins that open, inspect, read and write streams.

mod resolve;
