//! `--facts`: data files as people save them.

use super::Folder;
use super::support::{Finished, STRESSED, finish, input, orlog, project};

/// Writes the file that `option` names, and prints each fact of `t` as a list.
fn load(option: &str, bytes: impl AsRef<[u8]>) -> Finished {
    let folder = Folder::with(&[]);
    let file = option.split('=').nth(1).unwrap().split(',').next().unwrap();
    std::fs::write(folder.path(file), bytes).unwrap();
    let goal = "forall((current_predicate(t/N), length(L, N), G =.. [t|L], G), (numbervars(L, 0, _), print(L), nl))";
    folder.orlog(&["run", "--facts", option, "-g", goal])
}

fn csv(text: &str) -> Finished {
    load("t=d.csv", text)
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

const PLAIN: &str = "id,name,score\n007,\"Zoë, Z\",1.5\n12,Bob,-3\n";
const FACTS: &str = "['007','Zoë, Z',1.5]\n[12,'Bob',-3]\n";

#[test]
fn one_line_says_what_was_detected() {
    assert_eq!(
        csv(PLAIN).gave(0, FACTS).stderr,
        "orlog: d.csv: 2 facts of t/3 (UTF-8, comma-separated, header on line 1): \
         id integer|atom, name atom, score integer|float\n"
    );
}

#[test]
fn a_table_gives_the_same_facts_however_it_was_saved() {
    for text in [
        format!("\u{feff}{PLAIN}"),
        PLAIN.replace('\n', "\r\n"),
        PLAIN.replace('\n', "\r"),
        PLAIN.replace('\n', ",\n"),
        PLAIN.replace('\n', ",\n").replacen(",\n", "\n", 1),
        PLAIN.replace('\n', "\n\n  \n,,\n"),
        PLAIN.replace("id,name,score\n", ""),
        format!("Scores, by id\n\n{PLAIN}"),
        format!("Scores,,\n,,\n{PLAIN}"),
        format!("Made,2024-01-31\nBy,export\nRows,2\nPage,1\n{PLAIN}"),
        "id, name, score\n007, \"Zoë, Z\" , 1.5\n\"12\", \"Bob\", \"-3\"".into(),
        "id\tname\tscore\n007\tZoë, Z\t1.5\n12\tBob\t-3\n".into(),
        "id|name|score\n007|Zoë, Z|1.5\n12|Bob|-3\n".into(),
        "id;name;score\n007;Zoë, Z;1,5\n12;Bob;-3\n".into(),
        "sep=:\nid:name:score\n007:Zoë, Z:1.5\n12:Bob:-3\n".into(),
    ] {
        let finished = csv(&text);
        assert_eq!(finished.stdout, FACTS, "{text:?}: {}", finished.stderr);
        assert_eq!(finished.stderr.lines().count(), 1, "{text:?}: {}", finished.stderr);
    }
}

#[test]
fn encodings_are_detected_or_asked_for() {
    load("t=d.csv", utf16(&format!("\u{feff}{PLAIN}"), u16::to_le_bytes)).gave(0, FACTS).said("UTF-16LE");
    load("t=d.csv", utf16(PLAIN, u16::to_be_bytes)).gave(0, FACTS).said("UTF-16BE");
    load("t=d.csv", b"1,a\n2,zo\xeb\n").gave(0, "[1,a]\n[2,zoë]\n").said("d.csv:2: this is not UTF-8; if \"zoë\"");
    let cyrillic = b"1,a\n2,\xe2\xee\xe4\xe0\n";
    load("t=d.csv", cyrillic).gave(2, "").said("d.csv:2: this is not UTF-8; name");
    load("t=d.csv,encoding=cp1251", cyrillic).gave(0, "[1,a]\n[2,вода]\n");
    load("t=d.csv,encoding=utf-8", cyrillic).gave(2, "").said("d.csv:2: this is not UTF-8");
    load("t=d.csv", b"1,\xc3\xa9\n2,\xe9\n").gave(2, "").said("d.csv:2: this line is not UTF-8, though other text is");
    load("t=d.xlsx", b"PK\x03\x04\x14\0\x06\0\x08\0\0\0!\0b\xee\x9dh^\x01\0\0\x90\x04").gave(2, "").said("binary file");
}

#[test]
fn cells_become_numbers_only_when_nothing_is_lost() {
    csv("0,-123456789012345678901234567890,1e-05,12e45,+49,,\"a\r\n\"\"b\"\"\",5\" nail\n")
        .gave(0, "[0,-123456789012345678901234567890,1.0e-5,'12e45','+49','','a\\n\"b\"','5\" nail']\n");
    load("t=d.csv,text=version", "n,version\n1,1.10\n2,3\n").gave(0, "[1,'1.10']\n[2,'3']\n");
    csv("n\n1\n2\nn/a\n").gave(0, "[1]\n[2]\n['n/a']\n").said("d.csv:4: \"n/a\" in n is an atom among numbers");
    csv("a,1\nTotal,1\n").said("d.csv:2: the last row looks like a total");
    csv("1,e\u{301}\n").said("a separate accent");
    csv("1,a\u{a0}b\n").said("a no-break space");
}

#[test]
fn a_doubtful_decimal_mark_is_never_guessed() {
    csv("1,5;2,25\n3,5;1,234\n").gave(0, "[1.5,2.25]\n[3.5,1.234]\n").said("decimal commas");
    csv("k;n\na;1,234\n").gave(2, "").said("d.csv:2: \"1,234\" may have decimals or thousands");
    csv("k;n\na;1.5\nb;2,5\n").gave(2, "").said("d.csv:3: \"2,5\" has a decimal comma, but \"1.5\" on line 2");
    load("t=d.csv,decimal=comma", "k;n\na;1.234\nb;1 234,5\n").gave(0, "[a,1234]\n[b,1234.5]\n");
    csv("k,n\na,\"1,234\"\n").gave(0, "[a,'1,234']\n").said("if it is a number, add ,decimal=");
    load("t=d.csv,decimal=point", "k,n\na,\"1,234\"\n").gave(0, "[a,1234]\n");
}

#[test]
fn a_header_of_text_above_text_needs_a_sign_or_a_setting() {
    csv("parent,child\ntom,bob\n").gave(0, "[tom,bob]\n");
    csv("tom,bob\nbob,ann\n").gave(0, "[tom,bob]\n[bob,ann]\n");
    csv("left,right\np1,p2\n").gave(0, "[p1,p2]\n");
    let doubtful = "\nfruit,taste\nlime,sour\n";
    csv(doubtful).gave(2, "").said("d.csv:2: cannot tell whether \"fruit, taste\" is a header or data");
    load("t=d.csv,header=yes", doubtful).gave(0, "[lime,sour]\n");
    load("t=d.csv,header=no", doubtful).gave(0, "[fruit,taste]\n[lime,sour]\n");
    load("t(Taste, 1)=d.csv", doubtful).gave(0, "[sour,lime]\n");
    load("t(smell)=d.csv", doubtful).gave(2, "").said("no column \"smell\", only fruit, taste");
    csv("id,2023\n1,5\n").gave(2, "").said("cannot tell");
}

#[test]
fn sparse_first_rows_are_data_and_not_a_title() {
    csv("a,,\nb,1,2\nc,3,4\n").gave(0, "[a,'','']\n[b,1,2]\n[c,3,4]\n");
    csv(",n\n0,5\n").gave(0, "[0,5]\n");
    csv("Report\n1,2\n3,4\n").gave(2, "").said("skip=");
    load("t=d.csv,skip=1", "\"Report\n1,2\n3,4\n").gave(0, "[1,2]\n[3,4]\n");
}

#[test]
fn a_malformed_table_is_refused_with_its_line() {
    csv("k,n\n\"a\nb\",1\n\n\nc\n").gave(2, "").said("d.csv:6: \"c\" has 1 field, but line 1 has 2");
    csv("n,k\n1,a\n2,b,\n3,c\n").gave(2, "").said("d.csv:3: \"2,b,\" has 3 fields");
    csv("n,k\n1,\"a\n2,b\n").gave(2, "").said("d.csv:2: a quote opens here and never closes");
    csv("n,k\n1,\"a\n2,\"b\"\n").gave(2, "").said("d.csv:2: text follows the closing quote, on line 3");
    load("t=d.tsv", "1\t\"a\n2\t\"b\" c\n").gave(0, "[1,'\"a']\n[2,'\"b\" c']\n").said("quotes as plain text");
    csv("a,b;1\nc,d;2\n").gave(2, "").said("sep=comma or");
    load("t=d.csv,sep=;", "a,b;1\nc,d;2\n").gave(0, "['a,b',1]\n['c,d',2]\n");
    csv("\n").gave(2, "").said("the file is empty");
    load("t(a, b)=d.csv", "").gave(0, "").said("0 facts of t/2");
    csv(&"1,".repeat(1025)).gave(2, "").said("more than 1024 columns");
}

#[test]
fn json_objects_are_matched_by_key() {
    let rows = "{\"b\":1e2,\"a\":\"007\"}\n\n{\"a\":\"\\u00e9\",\"b\":null,\"c\":{\"var\":\"x\",\"k\":[true]}}\n";
    load("t=d.jsonl", rows)
        .gave(0, "[100.0,'007',null]\n[null,é,json([var=x,k=[true]])]\n")
        .said("d.jsonl:1: the key \"c\" is missing");
    load("t(a)=d.txt", rows).gave(0, "['007']\n[é]\n");
    load("t=d.json", "[\n {\"a\": 1},\n {\"a\": 2}\n]").gave(0, "[1]\n[2]\n");
    load("t=d.jsonl,text=1", "[1,[2]]\n[3,[]]\n").gave(0, "['1',[2]]\n['3',[]]\n");
}

#[test]
fn malformed_json_is_refused_with_its_line() {
    for (text, message) in [
        ("[1]\n[2,]\n", ":2: this is not JSON at column"),
        ("[1]\n\n[2,3]\n", ":3: this array has 2 elements"),
        ("[1]\n{}\n", ":2: objects and arrays are mixed"),
        ("[1]\n7\n", ":2: a row must be an object or an array"),
        ("{\"a\":1,\"a\":2}", ":1: the key \"a\" comes twice"),
        ("[1e999]", ":1: \"1e999\" is too large"),
        (&("[".repeat(5000) + &"]".repeat(5000)), ":1: a value is nested more than"),
    ] {
        load("t=d.jsonl", text).gave(2, "").said(message);
    }
}

#[test]
fn answers_in_json_load_as_the_same_terms() {
    let folder = Folder::with(&[]);
    let terms = "_B is -(10**30), _R is -1 rdiv 3, _T = [f(_V, _V, _), [a|b], 'x\\ny', _B, _R, 1.0e100, []]";
    folder.orlog(&["solve", "-g", &format!("{terms}, T = _T"), "--format", "jsonl", "-o", "a.jsonl"]).gave(0, "");
    folder.orlog(&["run", "--facts", "t=a.jsonl", "-g", &format!("{terms}, t(T), T =@= _T")]).gave(0, "");
}

#[test]
fn a_program_sees_the_facts_while_loading_and_may_add_to_them() {
    let program = ":- dynamic(t/1).\n:- t(X), print(X), nl.\nt(3).\nother.\nt(4).\n";
    let module = ":- module(m, [all/1]).\n:- dynamic t/1.\nall(L) :- findall(X, t(X), L).\n";
    let folder = Folder::with(&[("a,b.csv", "1\n"), ("c.csv", "2\n"), ("p.pl", program), ("m.pl", module)]);
    let goal = "consult(p), retract(t(2)), assertz(t(5)), findall(X, t(X), L), print(L)";
    for command in [&["run"][..], &["run", "--iso"], &["-t", "halt"]] {
        let arguments = [command, &["--facts", "t=a,b.csv", "--facts", "t=c.csv", "-g", goal, "p.pl"]].concat();
        assert_eq!(folder.orlog(&arguments).gave(0, "1\n1\n[1,3,4,5]").stderr.lines().count(), 2);
    }
    folder
        .orlog(&["-q", "--facts", "m:t=c.csv", "-g", "all(L), print(L)", "-t", "halt", "m.pl"])
        .gave(0, "[2]")
        .quietly();
}

#[test]
fn a_wrong_option_is_explained_and_harms_no_file() {
    let many = "1\n".repeat(5000);
    let folder = Folder::with(&[("a.csv", "x,y\n1,2\n"), ("b.csv", "y,x\n2,1\n"), ("many.csv", &many)]);
    for (arguments, message) in [
        (&["a.csv"][..], "expected NAME=FILE"),
        (&["T=a.csv"], "lower-case letter"),
        (&["t=none.csv"], "none.csv: No such file"),
        (&["t=a.csv,heder=no"], "heder is not a setting"),
        (&["t=a.csv,encoding=morse"], "encoding must be"),
        (&["is=a.csv"], "is/2 belongs to the system"),
        (&["t=a.csv", "--facts", "t=b.csv"], "b.csv: the columns are those of a.csv in another order"),
        (&["t=many.csv", "--database-limit", "64k"], "raise --database-limit"),
        (&["t=a.csv", "-o", "a.csv"], "will not overwrite"),
        (&["t=a.csv", "--stats-json", "a.csv"], "will not overwrite"),
    ] {
        folder.orlog(&[&["solve", "-g", "true", "--facts"], arguments].concat()).gave(2, "").said(message);
    }
    assert_eq!(folder.read("a.csv"), "x,y\n1,2\n");
}

#[test]
fn a_search_over_facts_keeps_its_order_when_stolen() {
    let rows: String = (0..300).map(|n| format!("k{n},k{},{n}\n", (n + 1) % 300)).collect();
    let answers: String = (0..300).map(|n| format!("N = {}\n", (n + 1) % 300)).collect();
    let arguments = ["solve", "--facts", "e=/dev/stdin", "-g", "e(_, _K, _), e(_K, _, N)"];
    finish(orlog().args(arguments).args(STRESSED).stdin(input(&rows))).gave(0, &answers);
}

#[test]
fn the_example_joins_two_files() {
    let mut command = orlog();
    command.current_dir(project("")).args(["solve", "examples/orders.pl", "-g", "spent(Name, City, Total)"]);
    command.args(["--format", "csv", "--facts", "customer=examples/data/customers.csv"]);
    finish(command.args(["--facts", "order(customer, price)=examples/data/orders.csv"]))
        .gave(0, "Name,City,Total\nAda,London,42.5\nBlaise,Paris,4.75\nEmmy,Göttingen,80.25\n");
}

#[test]
fn each_query_of_a_batch_sees_the_facts_as_loaded() {
    let folder = Folder::with(&[("d.csv", "a,1\nb,2\n")]);
    let mut command = folder.command(&["batch", "--facts", "t=d.csv", "-j", "1"]);
    let finished = finish(command.stdin(input("retract(t(K, 2)).\nt(K, 2).\n")));
    assert_eq!(finished.stdout.matches("\"K\":\"b\"").count(), 2, "{finished:?}");
}
