//! Who may hold a position, once there is a register.

use super::{Model, Verdict};
use crate::simulation::input::{Date, Holder, Party};

impl Model {
    pub(super) fn require_registered(&self, holder: Holder, date: Date, verdict: &mut Verdict) {
        let register = &self.inputs.register;
        let account = register.get(&holder);
        verdict.refuse("unknown_account", !register.is_empty() && account.is_none());
        verdict.refuse("account_closed", account.and_then(|it| it.closed_on).is_some_and(|last| date > last));
    }

    pub(super) fn require_may_nominate(
        &self,
        (member, principal): Party,
        ex_date: Date,
        verdict: &mut Verdict,
    ) {
        let register = &self.inputs.register;
        let Some(account) = principal else {
            return verdict
                .refuse("unknown_account", !register.is_empty() && register.keys().all(|it| it.0 != member));
        };
        self.require_registered((member, account), ex_date, verdict);
        verdict.refuse("not_house_account", register.get(&(member, account)).is_some_and(|it| !it.is_house));
    }
}
