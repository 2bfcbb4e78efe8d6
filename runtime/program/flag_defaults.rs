//! The flags that a world starts with.
//!
//! Many only steer SWI-Prolog's debugger, top level or compiler. They are here so that a program
//! can read and set them, and they change nothing. `set_prolog_flag/2` refuses to change one that
//! ought to have an effect on results and has none.

use super::flags::{Flag, FlagType, OccursCheck, Settings, Unknown};
use crate::term::{Atom, Cell, Functor, Store, TermBuf};

const TRUE: &str = "character_escapes autoload fileerrors gc last_call_optimisation generate_debug_info \
    debug_on_error report_error optimise_unify toplevel_print_anon character_escapes_unicode";
const FALSE: &str = "optimise prefer_rationals var_prefix allow_variable_name_as_functor allow_dot_in_atom \
    verbose_autoload verbose_file_search color_term tty_control debugger_show_context protect_static_code \
    toplevel_print_factorized toplevel_residue_vars file_name_variables trace_gc";

/// The first choice is the default.
const CHOICES: &[(&str, &[&str])] = &[
    ("back_quotes", &["codes", "chars", "string", "symbol_char"]),
    ("float_overflow", &["error", "infinity"]),
    ("float_zero_div", &["error", "infinity"]),
    ("float_undefined", &["error", "nan"]),
    ("float_underflow", &["ignore", "error"]),
    ("float_rounding", &["to_nearest", "to_positive", "to_negative", "to_zero"]),
    ("rational_syntax", &["compatibility", "natural"]),
    ("write_attributes", &["ignore", "dots", "write", "portray"]),
    ("on_error", &["print", "halt", "status"]),
    ("on_warning", &["print", "halt", "status"]),
    ("user_flags", &["silent", "invalid", "error"]),
    ("access_level", &["user", "system"]),
    ("determinism_error", &["error", "warning", "silent"]),
];

const ATOMS: &[(&str, &str)] = &[
    ("encoding", "utf8"),
    ("verbose", "normal"),
    ("verbose_load", "silent"),
    ("answer_format", "~p"),
    ("prompt_alternatives_on", "determinism"),
    ("toplevel_prompt", "~m~d~l~! ?- "),
    ("emulated_dialect", "swi"),
    ("posix_shell", "/bin/sh"),
];

#[derive(Default)]
struct List {
    flags: Vec<Flag>,
    writable: bool,
}

impl List {
    fn add(&mut self, name: &str, kind: FlagType, build: impl FnOnce(&mut TermBuf) -> Cell) {
        let mut block = TermBuf::default();
        let value = build(&mut block);
        self.flags.push(Flag { name: Atom::new(name), kind, writable: self.writable, value, block });
    }

    fn atom(&mut self, name: &str, kind: FlagType, value: &str) {
        self.add(name, kind, |_| Atom::new(value).into());
    }

    fn boolean(&mut self, name: &str, value: bool) {
        self.add(name, FlagType::Boolean, |_| if value { Atom::TRUE } else { Atom::FALSE }.into());
    }

    fn integer(&mut self, name: &str, value: i64) {
        self.add(name, FlagType::Integer, |block| block.integer(value));
    }

    fn size(&mut self, name: &str, value: usize) {
        self.add(name, FlagType::Size, |block| block.integer(value.try_into().unwrap_or(i64::MAX)));
    }

    fn words(&mut self, name: &str, words: &[String]) {
        let words: Vec<Cell> = words.iter().map(|word| Atom::new(word).into()).collect();
        self.add(name, FlagType::Term, |block| block.list(&words));
    }

    fn options(&mut self, name: &str, options: &[(&str, Cell)]) {
        self.add(name, FlagType::Term, |block| {
            let options: Vec<_> = options.iter().map(|&(name, x)| block.compound(Atom::new(name), &[x])).collect();
            block.list(&options)
        });
    }
}

pub(super) fn defaults(settings: &Settings, argv: &[String]) -> Vec<Flag> {
    let mut list = List { flags: Vec::new(), writable: true };
    changeable(&mut list, settings, argv);
    list.writable = false;
    fixed(&mut list, settings);
    list.flags
}

fn changeable(list: &mut List, settings: &Settings, argv: &[String]) {
    use FlagType::OneOf;
    let iso = settings.iso;
    list.atom("double_quotes", OneOf(&["codes", "chars", "atom", "string"]), if iso { "codes" } else { "string" });
    for name in ["char_conversion", "debug"] {
        if iso { list.atom(name, OneOf(&["on", "off"]), "off") } else { list.boolean(name, false) }
    }
    CHOICES.iter().for_each(|(name, choices)| list.atom(name, OneOf(choices), choices[0]));
    TRUE.split(' ').for_each(|name| list.boolean(name, true));
    FALSE.split(' ').for_each(|name| list.boolean(name, false));
    ATOMS.iter().for_each(|(name, value)| list.atom(name, FlagType::Atom, value));
    list.boolean("iso", iso);
    list.atom("stream_type_check", OneOf(&["false", "loose", "true"]), if iso { "true" } else { "loose" });
    let occurs_check = match settings.occurs_check {
        OccursCheck::Off => "false",
        OccursCheck::On => "true",
        OccursCheck::Error => "error",
    };
    list.atom("occurs_check", OneOf(&["false", "true", "error"]), occurs_check);
    let unknown = match settings.unknown {
        Unknown::Error => "error",
        Unknown::Warning => "warning",
        Unknown::Fail => "fail",
    };
    list.atom("unknown", OneOf(&["error", "warning", "fail"]), unknown);
    list.size("stack_limit", settings.stack_limit);
    list.size("database_limit", settings.database_limit);
    list.size("table_space", 1 << 30);
    list.integer("agc_margin", 10_000);
    list.integer("cpu_count", std::thread::available_parallelism().map_or(1, |count| count.get() as i64));
    list.atom("tmp_dir", FlagType::Atom, &std::env::temp_dir().to_string_lossy());
    list.words("argv", argv);
    list.words("os_argv", &std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect::<Vec<_>>());
    let (quoted, portray) = (("quoted", Cell::TRUE), ("portray", Cell::TRUE));
    let (depth, spacing) = (("max_depth", Cell::small(10)), ("spacing", Atom::new("next_argument").into()));
    list.options("answer_write_options", &[quoted, portray, depth, spacing]);
    list.options("debugger_write_options", &[quoted, portray, depth, spacing]);
    list.options("print_write_options", &[portray, quoted, ("numbervars", Cell::TRUE)]);
}

fn fixed(list: &mut List, settings: &Settings) {
    list.boolean("bounded", false);
    list.integer("max_integer", i64::MAX);
    list.integer("min_integer", i64::MIN);
    list.integer("max_tagged_integer", Cell::MAX_SMALL);
    list.integer("min_tagged_integer", Cell::MIN_SMALL);
    list.atom("integer_rounding_function", FlagType::OneOf(&["toward_zero", "down"]), "toward_zero");
    if settings.iso {
        list.integer("max_arity", Functor::MAX_ARITY as i64);
    } else {
        list.atom("max_arity", FlagType::Term, "unbounded");
    }
    list.integer("max_procedure_arity", 1024);
    list.integer("max_char_code", u32::from(char::MAX).into());
    list.integer("address_bits", usize::BITS.into());
    list.integer("pid", std::process::id().into());
    for (name, x) in [("float_max", f64::MAX), ("float_min", f64::MIN_POSITIVE), ("float_max_integer", 2f64.powi(53))] {
        list.add(name, FlagType::Float, |block| block.float(x));
    }
    list.atom("dialect", FlagType::Atom, "swi");
    list.integer("version", 90004);
    list.add("version_data", FlagType::Term, |block| {
        block.compound(Atom::new("swi"), &[Cell::small(9), Cell::small(0), Cell::small(4), Cell::NIL])
    });
    list.atom("orlog_version", FlagType::Atom, env!("CARGO_PKG_VERSION"));
    list.atom("arch", FlagType::Atom, &format!("{}-{}", std::env::consts::ARCH, std::env::consts::OS));
    list.atom("executable", FlagType::Atom, &std::env::current_exe().unwrap_or_default().to_string_lossy());
    list.boolean("unix", true);
    list.boolean("threads", false);
    list.boolean("traditional", false);
}
