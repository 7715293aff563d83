//! A person at the console. Things are found by the words on them, so a change of look breaks nothing here.

use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use thirtyfour::{By, WebElement, error::WebDriverResult};

use super::driver::{Driver, PATIENCE};
use crate::support::http::RUNTIME;

pub struct User {
    driver: Driver,
    site: String,
}

impl User {
    pub fn at(site: &str, folder: &Path) -> Self {
        Self { driver: Driver::start(folder), site: site.into() }
    }

    #[track_caller]
    pub fn open(&self, path: &str) {
        self.wait_for(self.driver.browser.goto(format!("{}{path}", self.site)));
    }

    #[track_caller]
    pub fn sign_in(&self, token: &str) {
        self.fill("Sign in", &[("token", token)]);
        self.press("Sign in");
    }

    /// Fills in the form that has this button. For a file, the value is its path.
    #[track_caller]
    pub fn fill(&self, button: &str, fields: &[(&str, &str)]) {
        for (name, value) in fields {
            let field = format!("//form[.{}]//*[@name='{name}']", with_words("button", button));
            if self.count(&format!("{field}/option")) > 0 {
                self.click(&format!("{field}{}", with_words("option", value)));
            } else {
                let field = self.find(&field);
                self.wait_for(field.clear());
                self.wait_for(field.send_keys(*value));
            }
        }
    }

    #[track_caller]
    pub fn unfold(&self, title: &str) {
        self.click(&with_words("summary", title));
    }

    #[track_caller]
    pub fn press(&self, button: &str) {
        self.leave_by(&with_words("button", button));
    }

    #[track_caller]
    pub fn follow(&self, link: &str) {
        self.leave_by(&with_words("a", link));
    }

    /// Passes over a link of the navigation that has the same words.
    #[track_caller]
    pub fn follow_in_main(&self, link: &str) {
        self.leave_by(&format!("//main{}", with_words("a", link)));
    }

    /// Follows the link in the first row that has a cell with these words.
    #[track_caller]
    pub fn follow_in_row(&self, cell: &str, link: &str) {
        self.leave_by(&format!("//tr[.{}]{}", with_words("td", cell), with_words("a", link)));
    }

    pub fn can_press(&self, button: &str) -> bool {
        self.count(&format!("{}[not(@disabled)]", with_words("button", button))) > 0
    }

    /// The reason that a disabled button gives, as a screen reader would find it.
    #[track_caller]
    pub fn why_not(&self, button: &str) -> String {
        self.text(&format!("//*[@id={}[@disabled]/@aria-describedby]", with_words("button", button)))
    }

    #[track_caller]
    pub fn sees(&self, words: &str) {
        let page = self.page();
        assert!(page.to_lowercase().contains(&words.to_lowercase()), "no {words:?} on this page:\n{page}");
    }

    /// All the text in an element, also that of a picture.
    #[track_caller]
    pub fn text(&self, xpath: &str) -> String {
        let script =
            "return document.evaluate(arguments[0], document, null, XPathResult.STRING_TYPE).stringValue";
        self.find(xpath);
        self.wait_for(self.driver.browser.execute(script, vec![json!(xpath)])).convert().unwrap()
    }

    /// These columns of the first table that has them all, each row joined by commas.
    #[track_caller]
    pub fn rows(&self, columns: &[&str]) -> Vec<String> {
        let script = "
            const words = row => [...row.cells].map(cell => cell.textContent.trim());
            for (const table of document.querySelectorAll('table')) {
                const [head, ...rows] = [...table.rows].map(words);
                const places = arguments[0].map(name => head.indexOf(name));
                if (!places.includes(-1)) return rows.map(row => places.map(place => row[place]).join());
            }";
        let rows = self.wait_for(self.driver.browser.execute(script, vec![json!(columns)])).json().clone();
        assert!(rows.is_array(), "no table with {columns:?} on this page:\n{}", self.page());
        serde_json::from_value(rows).unwrap()
    }

    /// Into whatever has the focus.
    #[track_caller]
    pub fn type_keys(&self, keys: &str) {
        self.wait_for(self.driver.browser.action_chain().send_keys(keys).perform());
    }

    #[track_caller]
    pub fn leave_by_keys(&self, keys: &str) {
        self.leave(keys, || self.type_keys(keys));
    }

    #[track_caller]
    pub fn go_back(&self) {
        self.wait_for(self.driver.browser.back());
    }

    pub fn lose_session(&self) {
        self.wait_for(self.driver.browser.delete_all_cookies());
    }

    #[track_caller]
    pub fn tick(&self, name: &str) {
        self.click(&format!("//input[@name='{name}']"));
    }

    #[track_caller]
    pub fn value(&self, name: &str) -> String {
        self.wait_for(self.find(&format!("//*[@name='{name}'][not(@type='hidden')]")).value())
            .unwrap_or_default()
    }

    /// What is wrong with a field, as a screen reader would find it.
    #[track_caller]
    pub fn fault(&self, name: &str) -> String {
        self.text(&format!("//*[@id=//*[@name='{name}'][@aria-invalid]/@aria-describedby]/strong"))
    }

    pub fn can_follow(&self, link: &str) -> bool {
        self.count(&with_words("a", link)) > 0
    }

    #[track_caller]
    pub fn address_of(&self, link: &str) -> String {
        self.wait_for(self.find(&with_words("a", link)).attr("href")).unwrap()
    }

    #[track_caller]
    pub fn does_not_see(&self, words: &str) {
        let page = self.page();
        assert!(!page.contains(words), "{words:?} is on this page:\n{page}");
    }

    pub fn cookie(&self) -> String {
        format!(
            "exdate_session={}",
            self.wait_for(self.driver.browser.get_named_cookie("exdate_session")).value
        )
    }

    /// A command of Chromium's own protocol.
    #[track_caller]
    pub fn devtools(&self, command: &str, parameters: Value) -> Value {
        self.wait_for(self.driver.browser.cdp().send_raw(command, parameters))
    }

    /// Gives what the script returns, or what its promise comes to.
    #[track_caller]
    pub fn run(&self, script: &str) -> Value {
        self.wait_for(self.driver.browser.execute(script, Vec::new())).json().clone()
    }

    pub fn screenshot(&self, file: &Path) {
        self.wait_for(self.driver.browser.screenshot(file));
    }

    #[track_caller]
    fn leave_by(&self, xpath: &str) {
        self.leave(xpath, || self.click(xpath));
    }

    /// A click may return before the next page has begun to load, so the old one is marked first.
    #[track_caller]
    fn leave(&self, by: &str, step: impl FnOnce()) {
        self.script("window.left = true").unwrap();
        step();
        let deadline = Instant::now() + PATIENCE;
        // Between two pages a script may fail, which only means "not yet".
        while self.script("return !window.left && document.readyState == 'complete'") != Some(json!(true)) {
            assert!(Instant::now() < deadline, "{by} led nowhere from this page:\n{}", self.page());
            thread::sleep(Duration::from_millis(50));
        }
        let page = self.page();
        assert!(
            !page.contains("exdate ") && !page.contains(" --"),
            "this page speaks of a terminal:\n{page}"
        );
    }

    #[track_caller]
    fn click(&self, xpath: &str) {
        self.wait_for(self.find(xpath).click());
    }

    #[track_caller]
    fn find(&self, xpath: &str) -> WebElement {
        self.wait_for(self.driver.browser.find(By::XPath(xpath)))
    }

    fn count(&self, xpath: &str) -> usize {
        self.wait_for(self.driver.browser.find_all(By::XPath(xpath))).len()
    }

    fn page(&self) -> String {
        let text = self.script("return document.body.innerText");
        text.as_ref().and_then(Value::as_str).unwrap_or_default().into()
    }

    fn script(&self, script: &str) -> Option<Value> {
        let result = RUNTIME.block_on(self.driver.browser.execute(script, Vec::new()));
        result.ok().map(|returned| returned.json().clone())
    }

    #[track_caller]
    fn wait_for<T>(&self, step: impl Future<Output = WebDriverResult<T>>) -> T {
        match RUNTIME.block_on(step) {
            Ok(value) => value,
            Err(fault) => panic!("{fault}, on this page:\n{}", self.page()),
        }
    }
}

fn with_words(element: &str, words: &str) -> String {
    format!("//{element}[normalize-space()=\"{words}\"]")
}
