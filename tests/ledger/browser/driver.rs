//! Headless Chromium behind chromedriver.

use std::io::{BufRead, BufReader};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{env, thread};

use thirtyfour::{ChromiumLikeCapabilities, DesiredCapabilities, WebDriver};

use crate::support::http::{RUNTIME, client};

/// Only ends a hang: a loaded machine may take long over anything.
pub const PATIENCE: Duration = Duration::from_secs(180);

/// A shell owns the driver and its browser, and ends their process group when its input closes, which
/// happens however the tests end.
const WATCHDOG: &str = r#"
    "$0" --port=0 &
    exec >/dev/null 2>&1
    read -r _
    trap '' TERM
    kill 0
    wait
"#;

/// Most keep the browser from calling out.
const FLAGS: [&str; 9] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
    "--window-size=1400,1000",
];

pub struct Driver {
    pub browser: WebDriver,
    watchdog: Child,
}

impl Driver {
    /// The browser keeps its profile under `folder`.
    pub fn start(folder: &Path) -> Self {
        let browser = program("EXDATE_CHROMIUM", &["chromium", "chromium-browser", "google-chrome"]);
        let mut shell = Command::new("sh");
        shell.args(["-c", WATCHDOG]).arg(program("EXDATE_CHROMEDRIVER", &["chromedriver"]));
        shell.env("XDG_CONFIG_HOME", folder).env("XDG_CACHE_HOME", folder);
        let mut watchdog =
            shell.stdin(Stdio::piped()).stdout(Stdio::piped()).process_group(0).spawn().unwrap();
        let mut lines = BufReader::new(watchdog.stdout.take().unwrap()).lines().map_while(Result::ok);
        let port: u16 = lines
            .find_map(|line| line.split_once("successfully on port ")?.1.trim_end_matches('.').parse().ok())
            .expect("chromedriver did not start");
        // A full pipe would stall the driver, and a closed one would end it.
        thread::spawn(move || lines.for_each(drop));

        let mut wanted = DesiredCapabilities::chrome();
        wanted.set_binary(browser.to_str().unwrap()).unwrap();
        let profile = format!("--user-data-dir={}", folder.join("profile").display());
        // Chromium will not start as root with its sandbox.
        let sandbox = nix::unistd::geteuid().is_root().then_some("--no-sandbox");
        for flag in FLAGS.into_iter().chain([profile.as_str()]).chain(sandbox) {
            wanted.add_arg(flag).unwrap();
        }
        let session = WebDriver::builder(format!("http://127.0.0.1:{port}"), wanted).client(client());
        Self { browser: RUNTIME.block_on(session.connect()).expect("Chromium did not start"), watchdog }
    }
}

impl Drop for Driver {
    fn drop(&mut self) {
        // A browser that is asked to quit removes its own temporary files.
        RUNTIME.block_on(self.browser.clone().quit()).ok();
        // Waiting closes the watchdog's input.
        self.watchdog.wait().ok();
    }
}

/// The same search as in `scripts/ensure`.
fn program(setting: &str, names: &[&str]) -> PathBuf {
    let path = env::var_os("PATH").unwrap_or_default();
    let mut candidates = names.iter().flat_map(|name| env::split_paths(&path).map(move |dir| dir.join(name)));
    let chosen = env::var_os(setting).filter(|value| !value.is_empty()).map(PathBuf::from);
    chosen.or_else(|| candidates.find(|file| file.is_file())).unwrap_or_else(|| {
        panic!("{} is not on PATH; run `scripts/ensure chromium`, or set {setting}", names[0])
    })
}
