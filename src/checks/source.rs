//! The files of `src/`.

use std::{
    fs,
    path::{Path, PathBuf},
};

use proc_macro2::{TokenStream, TokenTree};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub struct SourceFile {
    /// Under `src/`.
    pub path: String,
    pub text: String,
}

/// Every file but the tests, which may use anything.
pub fn files() -> Vec<SourceFile> {
    let src = Path::new(ROOT).join("src");
    let mut files = Vec::new();
    for file in under(&src) {
        let path = file.strip_prefix(&src).unwrap().to_str().unwrap().to_owned();
        if path.ends_with(".rs") && !path.contains("tests") && !path.starts_with("checks/") {
            files.push(SourceFile { path, text: fs::read_to_string(file).unwrap() });
        }
    }
    files
}

pub fn read(path: &str) -> String {
    fs::read_to_string(Path::new(ROOT).join(path)).unwrap()
}

pub fn under(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() { files.extend(under(&path)) } else { files.push(path) }
    }
    files.sort();
    files
}

impl SourceFile {
    /// Its string literals and doc comments, but for those inside these macros.
    pub fn strings_outside(&self, macros: &[&str]) -> Vec<String> {
        strings(self.text.parse().unwrap(), macros)
    }
}

fn strings(tokens: TokenStream, skipped: &[&str]) -> Vec<String> {
    let mut found = Vec::new();
    let mut last_name = String::new();
    for token in tokens {
        match token {
            TokenTree::Ident(name) => last_name = name.to_string(),
            TokenTree::Punct(mark) if mark.as_char() == '!' => last_name.push('!'),
            TokenTree::Punct(_) => last_name.clear(),
            TokenTree::Group(_) if skipped.contains(&last_name.as_str()) => {}
            TokenTree::Group(group) => found.extend(strings(group.stream(), skipped)),
            TokenTree::Literal(literal) => {
                if let syn::Lit::Str(text) = syn::Lit::new(literal) {
                    found.push(text.value());
                }
            }
        }
    }
    found
}
