//! Looking at a page in headless Chromium.

use std::process::Command;

use serde_json::Value;

use crate::Folder;
use crate::support::finish;

/// What the body of a JavaScript function returns, once the page has loaded.
pub fn survey(folder: &Folder, page: &str, function: &str) -> Value {
    let script = format!(
        r#"<script>addEventListener("load", () => {{
            const seen = JSON.stringify((() => {{ {function} }})());
            document.body.textContent = seen.replace(/[<>&]/g, c => "\\u00" + c.charCodeAt(0).toString(16));
        }})</script>"#
    );
    std::fs::write(folder.path("survey.html"), folder.read(page) + &script).unwrap();
    let mut chromium = Command::new("chromium");
    chromium.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]);
    chromium.args(["--disable-background-networking", "--disable-component-update", "--window-size=1000,800"]);
    // SAFETY: `geteuid` only reads. Chromium refuses to start its sandbox as root.
    chromium.args((unsafe { libc::geteuid() } == 0).then_some("--no-sandbox"));
    chromium.arg(format!("--user-data-dir={}", folder.path("profile").display()));
    let finished = finish(chromium.arg("--dump-dom").arg(folder.path("survey.html")));
    let body = finished.stdout.split_once("<body>").and_then(|(_, rest)| rest.split_once("</body>"));
    let text = body.unwrap_or_else(|| panic!("{finished:?}")).0;
    serde_json::from_str(text).unwrap_or_else(|_| panic!("{text}"))
}
