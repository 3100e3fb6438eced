//! Headless Chromium on one local file, driven by the DevTools protocol over a pipe.
//!
//! That needs no driver and no port. The program is `MVATPG_CHROMIUM`, or else `chromium`.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

/// Only ends a test that has failed.
const TIMEOUT: Duration = Duration::from_secs(300);

/// Nothing but the file is to be reached.
const FLAGS: [&str; 10] = [
    "--headless",
    "--remote-debugging-pipe",
    "--window-size=1440,1200",
    "--disable-gpu",
    "--no-first-run",
    "--disable-quic",
    "--disable-sync",
    "--disable-component-update",
    "--disable-background-networking",
    "--host-resolver-rules=MAP * ~NOTFOUND",
];

pub struct Page {
    browser: Child,
    messages: Receiver<Value>,
    session: Option<Value>,
    calls: u64,
    _profile: TempDir,
}

impl Page {
    /// Any exception or logged error, now or later, fails the test.
    pub fn open(file: &Path) -> Self {
        let program = std::env::var_os("MVATPG_CHROMIUM").unwrap_or_else(|| "chromium".into());
        let profile = TempDir::new().unwrap();
        // The protocol runs on descriptors 3 and 4, which only a shell can set up without `unsafe`.
        let mut browser = Command::new("sh")
            .args(["-c", r#"exec "$0" "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#])
            .arg(program)
            .args(FLAGS)
            .arg(format!("--user-data-dir={}", profile.path().display()))
            // Chromium refuses to start as root with its sandbox.
            .args(nix::unistd::geteuid().is_root().then_some("--no-sandbox"))
            .envs(
                ["DBUS_SESSION_BUS_ADDRESS", "DBUS_SYSTEM_BUS_ADDRESS"]
                    .map(|bus| (bus, "disabled:")),
            )
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (sender, messages) = mpsc::channel();
        let replies = BufReader::new(browser.stdout.take().unwrap()).split(0).map_while(Result::ok);
        std::thread::spawn(move || {
            replies
                .map_while(|bytes| serde_json::from_slice(&bytes).ok())
                .try_for_each(|message| sender.send(message))
        });
        let mut page = Self { browser, messages, session: None, calls: 0, _profile: profile };
        let target =
            page.call("Target.createTarget", json!({ "url": "about:blank" }))["targetId"].take();
        let mut attached =
            page.call("Target.attachToTarget", json!({ "targetId": target, "flatten": true }));
        page.session = Some(attached["sessionId"].take());
        for domain in ["Runtime", "Log"] {
            page.call(&format!("{domain}.enable"), json!({}));
        }
        page.call("Page.navigate", json!({ "url": format!("file://{}", file.display()) }));
        page.evaluate("new Promise((done) => document.readyState === 'complete' ? done() : addEventListener('load', () => done()))");
        page
    }

    pub fn call(&mut self, method: &str, params: Value) -> Value {
        const ABSENT: &str = "Chromium does not answer; install it, or set MVATPG_CHROMIUM";
        self.calls += 1;
        let mut request = json!({ "id": self.calls, "method": method, "params": params });
        self.session.iter().for_each(|session| request["sessionId"] = session.clone());
        let pipe = self.browser.stdin.as_mut().unwrap();
        pipe.write_all(format!("{request}\0").as_bytes()).expect(ABSENT);
        loop {
            let mut message = self.messages.recv_timeout(TIMEOUT).expect(ABSENT);
            let has_failed = message["method"] == "Runtime.exceptionThrown"
                || message["params"]["entry"]["level"] == "error"
                || message.get("error").or(message["result"].get("exceptionDetails")).is_some();
            assert!(!has_failed, "{request}\n{message}");
            if message["id"] == self.calls {
                return message["result"].take();
            }
        }
    }

    pub fn evaluate(&mut self, expression: &str) -> Value {
        let params =
            json!({ "expression": expression, "returnByValue": true, "awaitPromise": true });
        self.call("Runtime.evaluate", params)["result"]["value"].take()
    }

    /// A string for each element that `selector` finds; `what` is an expression of `element`.
    pub fn each(&mut self, selector: &str, what: &str) -> Vec<String> {
        let all = format!(
            "Array.from(document.querySelectorAll({}), (element) => {what})",
            json!(selector)
        );
        serde_json::from_value(self.evaluate(&all)).unwrap()
    }

    pub fn texts(&mut self, selector: &str) -> Vec<String> {
        self.each(selector, "element.textContent")
    }

    pub fn text(&mut self, selector: &str) -> String {
        let [text] = self.texts(selector).try_into().expect(selector);
        text
    }

    /// With the mouse, so it fails if something covers the element.
    pub fn click(&mut self, selector: &str) {
        let bounds = self.evaluate(&format!(
            "{{ const element = document.querySelector({});
                element.scrollIntoView({{ block: 'center', inline: 'center' }});
                element.getBoundingClientRect().toJSON() }}",
            json!(selector)
        ));
        let middle = |start: &str, size: &str| {
            bounds[start].as_f64().unwrap() + bounds[size].as_f64().unwrap() / 2.0
        };
        let (x, y) = (middle("x", "width"), middle("y", "height"));
        for step in ["mousePressed", "mouseReleased"] {
            let event = json!({ "type": step, "x": x, "y": y, "button": "left", "clickCount": 1 });
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    pub fn press(&mut self, key: &str) {
        let (code, text) = match key {
            "Enter" => (13, "\r"),
            "Tab" => (9, ""),
            _ => (0, ""),
        };
        let down =
            json!({ "type": "keyDown", "key": key, "windowsVirtualKeyCode": code, "text": text });
        self.call("Input.dispatchKeyEvent", down);
        self.call("Input.dispatchKeyEvent", json!({ "type": "keyUp", "key": key }));
    }

    pub fn type_text(&mut self, text: &str) {
        self.call("Input.insertText", json!({ "text": text }));
    }
}

impl Drop for Page {
    /// Waiting closes the pipe, at which Chromium ends.
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.browser.kill().ok();
        }
        self.browser.wait().ok();
    }
}
