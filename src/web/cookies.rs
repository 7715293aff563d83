//! Cookies that no script can read, and that no other site's form can send.

use std::time::Duration;

use axum::http::{HeaderMap, header};

/// Gives the `Set-Cookie` header.
pub fn set(name: &str, value: &str, lifetime: Duration, is_secure: bool) -> String {
    let secure = if is_secure { "; Secure" } else { "" };
    format!("{name}={value}; Path=/; HttpOnly; SameSite=Lax; Max-Age={}{secure}", lifetime.as_secs())
}

pub fn clear(name: &str, is_secure: bool) -> String {
    set(name, "", Duration::ZERO, is_secure)
}

pub fn get<'a>(name: &str, headers: &'a HeaderMap) -> Option<&'a str> {
    let lines = headers.get_all(header::COOKIE).iter().filter_map(|header| header.to_str().ok());
    let mut cookies = lines.flat_map(|line| line.split(';'));
    cookies.find_map(|cookie| cookie.trim().strip_prefix(name)?.strip_prefix('='))
}
