//! Embeds the Prolog library with an index of its exports, and chooses how the emulator dispatches.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// These are left out of the index, and so are not autoloaded. Rival solvers export the same names, such as `{}/1`,
/// and the parts of the interpreters are no public predicates.
const IMPORTED_ONLY: &[&str] = &["clp/", "system/search/"];

fn main() {
    choose_dispatch();
    embed_library();
}

/// Handlers jump straight to one another only where the optimiser turns a final call into a jump.
fn choose_dispatch() {
    println!("cargo::rustc-check-cfg=cfg(threaded)");
    let setting = |name| env::var(name).unwrap_or_default();
    let optimised = matches!(setting("OPT_LEVEL").as_str(), "2" | "3");
    let known_target = matches!(setting("CARGO_CFG_TARGET_ARCH").as_str(), "x86_64" | "aarch64");
    let is_set = |name| env::var_os(name).is_some();
    if optimised && known_target && is_set("CARGO_CFG_UNIX") && !is_set("CARGO_CFG_DEBUG_ASSERTIONS") {
        println!("cargo::rustc-cfg=threaded");
    }
}

fn embed_library() {
    println!("cargo::rerun-if-changed=library");
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR").unwrap()).join("library");
    let mut files = Vec::new();
    collect(&root, &mut files);
    files.sort();

    let mut code = String::from("static FILES: &[(&str, &str)] = &[\n");
    let mut index = Vec::new();
    for (number, path) in files.iter().enumerate() {
        let name = path.strip_prefix(&root).unwrap().with_extension("").to_string_lossy().replace('\\', "/");
        writeln!(code, "({name:?}, include_str!({path:?})),").unwrap();
        let text = fs::read_to_string(path).unwrap();
        let exports = exports(&text).unwrap_or_else(|| panic!("{} has no readable module/2", path.display()));
        if !IMPORTED_ONLY.iter().any(|prefix| name.starts_with(prefix)) {
            index.extend(exports.into_iter().map(|(name, arity)| (name, arity, number)));
        }
    }
    index.sort();
    writeln!(code, "];\nstatic EXPORTS: &[(&str, usize, usize)] = &{index:?};").unwrap();
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join("library.rs"), code).unwrap();
}

fn collect(folder: &Path, files: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            collect(&path, files);
        } else if path.extension().is_some_and(|extension| extension == "pl") {
            files.push(path);
        }
    }
}

/// The predicates in a file's export list. A test checks this against the real reader.
fn exports(text: &str) -> Option<Vec<(String, usize)>> {
    let list = text[text.find("\n:- module(")?..].split_once('[')?.1;
    let (mut items, mut depth, mut quoted, mut comment) = (vec![String::new()], 0, false, false);
    for c in list.chars() {
        match c {
            '\n' => comment = false,
            _ if comment => {}
            '\'' => quoted = !quoted,
            _ if quoted => items.last_mut()?.push(c),
            '%' => comment = true,
            ']' if depth == 0 => break,
            ',' if depth == 0 => items.push(String::new()),
            _ if c.is_whitespace() => {}
            _ => {
                depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
                items.last_mut()?.push(c);
            }
        }
    }
    let predicates = items.iter().filter(|item| !item.is_empty() && !item.starts_with("op("));
    predicates
        .map(|item| {
            let (name, arity) = item.rsplit_once('/')?;
            let (name, extra) =
                name.strip_suffix('/').filter(|name| !name.is_empty()).map_or((name, 0), |name| (name, 2));
            let name = name.strip_prefix('(').and_then(|name| name.strip_suffix(')')).unwrap_or(name);
            Some((name.to_owned(), arity.parse::<usize>().ok()? + extra))
        })
        .collect()
}
