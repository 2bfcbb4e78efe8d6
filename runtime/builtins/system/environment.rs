//! Environment variables and shell commands.

use std::process::Command;

use super::name_of;
use crate::builtins::Effect::Leftmost;
use crate::builtins::Registry;
use crate::builtins::text::{Accept, Kind, text_of};
use crate::io::os_message;
use crate::machine::Machine;
use crate::term::{Atom, Cell, Error, Outcome, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("getenv(+Name, -Value)", Leftmost, getenv, "The value of an environment variable; fails if it has none.");
    r.add("setenv(+Name, +Value)", Leftmost, setenv, "Sets an environment variable, for getenv/2 and shell/1.");
    r.add("unsetenv(+Name)", Leftmost, |m| change(m, None), "Removes an environment variable.");
    r.add("shell(+Command)", Leftmost, |m| shell(m, Cell::small(0)), "Runs Command, and succeeds if it does.");
    r.add("shell(+Command, -Status)", Leftmost, |m| shell(m, m.args::<2>()[1]), "Runs Command, and gives its status.");
}

fn getenv(m: &mut Machine) -> Outcome {
    let [name, value] = m.args();
    let found = m.world().streams.host.variable(&name_of(m, name)?);
    found.map_or(Ok(false), |text| Kind::Atom.unify(m, value, &text))
}

fn setenv(m: &mut Machine) -> Outcome {
    let [_, value] = m.args();
    change(m, Some(text_of(m, value, Accept::Any, "text")?.into_owned()))
}

fn change(m: &mut Machine, value: Option<String>) -> Outcome {
    let [term] = m.args();
    let name = name_of(m, term)?;
    if name.is_empty() || name.contains(['=', '\0']) {
        return Err(Error::domain("variable_name", term));
    }
    m.world().streams.host.environment.lock().insert(name, value);
    Ok(true)
}

fn shell(m: &mut Machine, status: Cell) -> Outcome {
    let [line] = m.args();
    let world = m.world();
    let mut command = Command::new(world.flags.atom(atom!("posix_shell")).map_or("/bin/sh", Atom::text));
    command.arg("-c").arg(name_of(m, line)?);
    for (name, value) in world.streams.host.environment.lock().iter() {
        match value {
            Some(value) => command.env(name, value),
            None => command.env_remove(name),
        };
    }
    // What has been written must come before what the command writes.
    world.streams.standard_output().flush()?;
    let failed = |how: &'static str| Error::new("shell", vec![how.into(), line.into()]);
    let exit = crate::io::screen::lend(|| command.status())
        .map_err(|error| failed("execute").with_message(os_message(&error)))?;
    m.unify(status, Cell::small(exit.code().ok_or_else(|| failed("signal"))?.into()))
}
