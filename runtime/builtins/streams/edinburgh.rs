//! The Edinburgh way with files: `see/1` and `tell/1`, which name a stream by its file.

use std::sync::Arc;

use super::open::{default_options, open_file};
use crate::builtins::Effect::{Barrier, Pure};
use crate::builtins::Registry;
use crate::builtins::text::{Accept, try_text};
use crate::io::{Mode, Redirection, Stream, Streams};
use crate::machine::Machine;
use crate::term::{Atom, Outcome};

pub(super) fn register(r: &mut Registry) {
    r.add("see(+File)", Barrier, |m| redirect(m, Mode::Read), "Makes File the current input, opening it if need be.");
    r.add(
        "tell(+File)",
        Barrier,
        |m| redirect(m, Mode::Write),
        "Makes File the current output, opening it if need be.",
    );
    r.add("append(+File)", Barrier, |m| redirect(m, Mode::Append), "Like tell/1, but it writes at the end of File.");
    r.add("seeing(-Stream)", Pure, |m| report(m, true), "The current input, or `user`.");
    r.add("telling(-Stream)", Pure, |m| report(m, false), "The current output, or `user`.");
    r.add("seen", Barrier, |m| finish(m, true), "Closes the current input, and goes back to the one before.");
    r.add("told", Barrier, |m| finish(m, false), "Closes the current output, and goes back to the one before.");
}

fn current(streams: &Streams, input: bool) -> Arc<Stream> {
    if input { streams.current_input() } else { streams.current_output() }
}

fn user(streams: &Streams, input: bool) -> Arc<Stream> {
    if input { streams.user_input() } else { streams.user_output() }
}

fn select(streams: &Streams, stream: Arc<Stream>) {
    if stream.is_input() { streams.set_input(stream) } else { streams.set_output(stream) }
}

fn redirect(m: &mut Machine, mode: Mode) -> Outcome {
    let [file] = m.args();
    let (streams, input) = (&m.world().streams, mode == Mode::Read);
    let stream = if file == Atom::USER.into() {
        user(streams, input)
    } else if file.as_handle().is_some() || streams.find(file).is_some() {
        if input { m.input_stream(Some(file))? } else { m.output_stream(Some(file))? }
    } else {
        let name = try_text(m, file, Accept::Text).map(String::from);
        let mut redirections = streams.host.redirections.lock();
        redirections.retain(|redirection| streams.find(redirection.stream).is_some());
        let mut opened = redirections.iter().filter_map(|redirection| streams.find(redirection.stream));
        match opened.find(|stream| stream.is_input() == input && stream.file_name() == name) {
            Some(stream) => stream,
            None => {
                let stream = open_file(m, file, default_options(m, mode))?;
                redirections.push(Redirection { stream: stream.handle(), previous: current(streams, input).handle() });
                stream
            }
        }
    };
    select(streams, stream);
    Ok(true)
}

fn report(m: &mut Machine, input: bool) -> Outcome {
    let [result] = m.args();
    let streams = &m.world().streams;
    let stream = current(streams, input);
    m.unify(result, if stream.id() == user(streams, input).id() { Atom::USER.into() } else { stream.handle() })
}

fn finish(m: &mut Machine, input: bool) -> Outcome {
    let streams = &m.world().streams;
    let stream = current(streams, input);
    let redirections = streams.host.redirections.lock();
    let redirection = redirections.iter().find(|redirection| redirection.stream == stream.handle());
    let previous = redirection.and_then(|redirection| streams.find(redirection.previous));
    let closed = streams.close(&stream);
    select(streams, previous.unwrap_or_else(|| user(streams, input)));
    closed.map(|()| true)
}
