//! A command's form, made from its definition. The same code draws it empty, filled in and refused.

use maud::{Markup, html};
use uuid::Uuid;

use super::{
    address,
    figures::{label, number, sentence},
    terms::{Control, Controls, Notice},
    viewer::Viewer,
};
use crate::{
    commands::{
        self, Definition, Diagnostic, Field, Fields, Input, Method, Remedy, Shape,
        faults::{Fault, Subject},
        jobs::tables::Reading,
    },
    domain::{Digest, terms::ActionKind},
    formats::document::plain,
};

/// What a form sends beside its command's fields.
///
/// `fixed` names the fields that are shown but not asked for, and `main` those that are not folded away. `back` is the
/// page to return to, and `settled` says that a draft's doubts have been seen to. `as_proposal` says that the dry
/// run promised a proposal.
pub const OWN_FIELDS: [&str; 5] = ["fixed", "main", "back", "settled", "as_proposal"];
/// These hold a form to what was shown, and nobody types them.
const UNSEEN: [&str; 2] = ["digest", "replaces"];

pub struct Form<'a> {
    pub command: &'static Definition,
    /// What its boxes hold, with its [`OWN_FIELDS`].
    pub values: &'a Input,
    /// The submission that holds the files among those values.
    pub kept: Option<Digest>,
    pub refusal: Option<&'a Diagnostic>,
    pub notice: &'a Notice,
}

impl Viewer {
    /// The form of the command at this path, with these values fixed and these as a start.
    pub fn form(&self, path: &str, fixed: &[(&str, String)], filled: &[(&str, String)]) -> Markup {
        let Some(command) = commands::at(Method::Post, path) else { return html! {} };
        let mut values = Input::default();
        for (name, value) in fixed.iter().chain(filled) {
            values.set(name, value.as_str());
        }
        values.set("fixed", fixed.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(","));
        values.set("back", self.to_return());
        Form { command, values: &values, kept: None, refusal: None, notice: &Notice::default() }.draw(self)
    }

    /// The same under its title, folded away unless `is_open`. It is nothing to someone who may not use it.
    pub fn folded(
        &self,
        path: &str,
        fixed: &[(&str, String)],
        filled: &[(&str, String)],
        is_open: bool,
    ) -> Markup {
        let command = commands::at(Method::Post, path).filter(|command| self.may_use(command));
        html! {
            @if let Some(command) = command {
                details.card open[is_open] {
                    summary { (command.about.title) }
                    (self.form(path, fixed, filled))
                }
            }
        }
    }

    /// What every form that is posted begins with. The number tells a double click from a second form.
    pub fn form_start(&self) -> Markup {
        html! {
            (self.csrf())
            input type="hidden" name="form" value=(Uuid::now_v7());
        }
    }
}

impl Form<'_> {
    /// A command that has a dry run always goes through it.
    pub fn draw(&self, viewer: &Viewer) -> Markup {
        let about = &self.command.about;
        if !viewer.may_use(self.command) {
            return html! { p.muted { (about.title) ": this needs the role " (about.role) "." } };
        }
        let has_dry_run = self.command.has_dry_run();
        let fixed = self.listed("fixed");
        let asked = self.command.fields.iter().filter(|field| {
            field.name != "dry_run"
                && !UNSEEN.contains(&field.name)
                && !fixed.iter().any(|name| name == field.name)
        });
        let (main, more): (Vec<&Field>, Vec<&Field>) = asked.partition(|field| self.is_main(field));
        html! {
            form.command method="post" action=(address::form(self.command)) enctype="multipart/form-data" {
                (viewer.form_start())
                (self.hidden(&fixed))
                @for field in main { (self.field(field)) }
                (self.doubts())
                @if !more.is_empty() {
                    details.options {
                        summary { @if more.iter().all(|field| is_reading(field)) { "How to read the file" } @else { "More" } }
                        div.fields { @for field in more { (self.field(field)) } }
                    }
                }
                div.submit {
                    button { (about.title) @if has_dry_run { "…" } }
                    @if self.kind().is_some() && !has_dry_run {
                        button.quiet name="terms.provisional" value="true" formnovalidate { "Save as provisional" }
                    }
                    // They come second, so that the Enter key never overrules a guard.
                    @for remedy in self.refusal.into_iter().flat_map(Diagnostic::remedies) { (self.again(remedy)) }
                    @if has_dry_run { small { "Shows the effect first." } }
                }
            }
        }
    }

    fn listed(&self, own_field: &str) -> Vec<String> {
        self.values.read(own_field).unwrap_or_default()
    }

    fn hidden(&self, fixed: &[String]) -> Markup {
        let has_dry_run = self.command.has_dry_run();
        let is_sent = |name: &str| match name {
            "fixed" | "main" | "back" | "terms.kind" | "replaces" => true,
            _ if name.starts_with("terms.steps.") => name.ends_with(".kind"),
            "digest" => !has_dry_run,
            _ => fixed.iter().any(|fixed| fixed == name),
        };
        html! {
            @for (name, value) in self.values.values() {
                @if is_sent(name) { input type="hidden" name=(name) value=(value); }
            }
            @if has_dry_run { input type="hidden" name="dry_run" value="true"; }
            @if let Some(kept) = self.kept { input type="hidden" name="kept" value=(kept); }
        }
    }

    fn is_main(&self, field: &Field) -> bool {
        let mut remedies = self.refusal.into_iter().flat_map(Diagnostic::remedies);
        let is_in_use =
            self.values.has(field.name) || remedies.any(|remedy| remedy.added == Some(field.name));
        if field.is_required || is_in_use || !self.faults(field.name).is_empty() {
            return true;
        }
        match self.values.text("main") {
            Some(_) => self.listed("main").iter().any(|name| name == field.name),
            None => !is_reading(field),
        }
    }

    fn id(&self, name: &str) -> String {
        format!("{}-{name}", self.command.path_as_name())
    }

    /// The kind whose boxes stand in for a file of terms.
    fn kind(&self) -> Option<String> {
        self.values.text("terms.kind").filter(|kind| ActionKind::NAMES.contains(&kind.as_str()))
    }

    fn has_box(&self, name: &str) -> bool {
        match (name.strip_prefix("terms."), self.kind()) {
            (Some(_), Some(kind)) => Controls::of(&kind, self.values, self.notice).has(name),
            (Some(_), None) => false,
            (None, _) => name == "settled" || self.command.field(name).is_some(),
        }
    }

    fn faults(&self, name: &str) -> Vec<&str> {
        let is_at_fault = |fault: &&Fault| match &fault.subject {
            Subject::Field(names) => {
                names.iter().find(|name| self.has_box(name)).is_some_and(|first| first == name)
            }
            Subject::File(file) => {
                self.values.files().any(|(field, upload)| field == name && upload.name == *file)
            }
        };
        let faults = self.refusal.into_iter().flat_map(|refusal| &refusal.faults);
        faults.filter(is_at_fault).map(|fault| fault.words.as_str()).collect()
    }

    fn field(&self, field: &Field) -> Markup {
        match (field.shape, self.kind()) {
            (Shape::Terms, Some(kind)) => self.terms(&kind),
            (Shape::File | Shape::Terms, _) => self.file(field),
            (Shape::Flag, _) => self.checkbox(field.name, field.help, false),
            _ => {
                let value = if field.is_list {
                    self.listed(field.name).join(",")
                } else {
                    self.values.text(field.name).unwrap_or_default()
                };
                self.control(&control(field), &value)
            }
        }
    }

    fn terms(&self, kind: &str) -> Markup {
        let Controls { main, steps, conventions } = Controls::of(kind, self.values, self.notice);
        let is_in_use = |control: &Control| {
            control.is_required
                || self.values.text(&control.name).is_some()
                || !self.faults(&control.name).is_empty()
        };
        let draw =
            |control: &Control| self.control(control, &self.values.text(&control.name).unwrap_or_default());
        html! {
            @for control in &main { (draw(control)) }
            @for (title, controls) in &steps {
                fieldset.step { legend { (title) } div.fields { @for control in controls { (draw(control)) } } }
            }
            details.options open[conventions.iter().any(is_in_use)] {
                summary { "Rulebook, method and rounding" }
                div.fields { @for control in &conventions { (draw(control)) } }
            }
        }
    }

    fn control(&self, control: &Control, value: &str) -> Markup {
        let id = self.id(&control.name);
        let faults = self.faults(&control.name);
        html! {
            div.field {
                (caption(&id, &control.label, control.is_required))
                (entry(&id, control, value, !faults.is_empty()))
                (remarks(&id, &faults, &control.help))
            }
        }
    }

    /// A file that was sent before stays attached, unless it is unticked or another takes its place.
    fn file(&self, field: &Field) -> Markup {
        let id = self.id(field.name);
        let faults = self.faults(field.name);
        let files = self.values.files().filter(|(name, _)| *name == field.name && self.kept.is_some());
        let attached: Vec<String> =
            files.map(|(_, file)| format!("{} ({} bytes)", file.name, number(file.bytes.len()))).collect();
        html! {
            div.field.wide {
                (caption(&id, &label(field.name), field.is_required))
                @if !attached.is_empty() {
                    label.flag {
                        input type="checkbox" name="keep" value=(field.name) checked;
                        span { "Keep " (attached.join(", ")) ", unless another is chosen" }
                    }
                }
                input id=(id) type="file" name=(field.name) required[field.is_required && attached.is_empty()] multiple[field.is_list]
                    aria-invalid=[(!faults.is_empty()).then_some("true")] aria-describedby={ (id) "-about" };
                (remarks(&id, &faults, &html! { (field.help) }))
            }
        }
    }

    fn checkbox(&self, name: &str, words: &str, is_required: bool) -> Markup {
        html! {
            div.field.whole {
                label.flag {
                    input id=(self.id(name)) type="checkbox" name=(name) value="true" required[is_required] checked[self.values.text(name).as_deref() == Some("true")];
                    span { (words) }
                }
                @for fault in self.faults(name) { strong.fault { (sentence(fault)) } }
            }
        }
    }

    fn doubts(&self) -> Markup {
        html! {
            @if !self.notice.problems.is_empty() {
                div.warning.whole {
                    p { strong { "The notice leaves these points to settle." } }
                    ul { @for problem in &self.notice.problems { li { (problem) } } }
                    (self.checkbox("settled", "I have read the notice, and settled each of them in the terms above", true))
                }
            }
        }
    }

    /// A remedy that is this form with one more value: a button if the value is known, and else a way to its box.
    fn again(&self, remedy: &Remedy) -> Markup {
        let Some(name) = remedy.added else { return html! {} };
        let words = sentence(remedy.description());
        let words = words.trim_end_matches('.');
        let known = remedy.given.get(name).filter(|_| !remedy.missing().contains(&name));
        html! {
            @match known.map(|value| value.as_array().and_then(|items| items.last()).unwrap_or(value)) {
                Some(value) => button.quiet name=(name) value=(plain(value)) { (words) },
                None => a href={ "#" (self.id(name)) } { (words) },
            }
        }
    }
}

fn is_reading(field: &Field) -> bool {
    Reading::describe().iter().any(|other| other.name == field.name)
}

fn control(field: &Field) -> Control {
    let choices = if let Shape::Choice(choices) = field.shape { Some(choices) } else { None };
    let hint = match field.placeholder {
        "DATE" => "YYYY-MM-DD",
        "TIMESTAMP" => "time in UTC",
        "SEQ|TIMESTAMP" => "seq, or time in UTC",
        shape if shape.contains(['/', '=']) => shape,
        _ => "",
    };
    let help = html! { (field.help) @if field.is_list { ". Put commas between several" } };
    Control {
        name: field.name.into(),
        label: label(field.name),
        help,
        choices,
        hint: hint.into(),
        is_required: field.is_required,
    }
}

fn caption(id: &str, words: &str, is_required: bool) -> Markup {
    html! { label for=(id) { (words) @if is_required { span.required aria-hidden="true" { " *" } } } }
}

fn entry(
    id: &str,
    Control { name, choices, hint, is_required, .. }: &Control,
    value: &str,
    is_invalid: bool,
) -> Markup {
    let invalid = is_invalid.then_some("true");
    html! {
        @if let Some(choices) = choices {
            select id=(id) name=(name) required[*is_required] aria-invalid=[invalid] aria-describedby={ (id) "-about" } {
                option value="" {}
                @for choice in *choices { option selected[*choice == value] { (choice) } }
            }
        } @else {
            input id=(id) name=(name) value=(value) placeholder=(hint) required[*is_required] aria-invalid=[invalid] aria-describedby={ (id) "-about" };
        }
    }
}

fn remarks(id: &str, faults: &[&str], help: &Markup) -> Markup {
    html! {
        div.about id={ (id) "-about" } {
            @for fault in faults { strong.fault { (sentence(fault)) } }
            small { (help) }
        }
    }
}

/// One box of a list's filters.
pub fn filter(field: &Field, values: &Input, refusal: Option<&Diagnostic>) -> Markup {
    let id = format!("filter-{}", field.name);
    let value = values.text(field.name).unwrap_or_default();
    let is_at_fault = |fault: &Fault| matches!(&fault.subject, Subject::Field(names) if names.iter().any(|name| name == field.name));
    let is_invalid = refusal.is_some_and(|refusal| refusal.faults.iter().any(is_at_fault));
    let words = match field.name {
        "known_at" => "as known at".into(),
        "code" => "contract or share".into(),
        name => label(name),
    };
    html! {
        div.field title=(field.help) {
            (caption(&id, &words, false))
            @if field.shape == Shape::Flag {
                input id=(id) type="checkbox" name=(field.name) value="true" checked[value == "true"];
            } @else {
                (entry(&id, &Control { is_required: false, ..control(field) }, &value, is_invalid))
            }
            span.unseen id={ (id) "-about" } { (field.help) }
        }
    }
}
