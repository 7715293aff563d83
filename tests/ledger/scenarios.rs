//! One test for each file in `tests/scenarios`. `support/scenario.rs` gives the format.

use std::collections::BTreeSet;
use std::fs;

use crate::support::scenario::{FOLDER, play};

fn file_of(test: &str) -> String {
    format!("{}.txt", test.replace('_', "-"))
}

macro_rules! scenarios {
    ($($name:ident,)*) => {
        const LISTED: &[&str] = &[$(stringify!($name)),*];
        $(#[test]
        fn $name() {
            play(&file_of(stringify!($name)));
        })*
    };
}

scenarios! {
    audit_exceptions,
    audit_status_as_of,
    audit_trail,
    audit_two_time_axes,
    batch_disputed_close,
    batch_doubtful_closes,
    batch_files_of_other_days,
    batch_on_hold,
    batch_overdue_prices,
    batch_rejected_files,
    book_deals,
    book_hand_backs,
    book_porting,
    book_seal,
    confirm_only_what_was_shown,
    confirm_prices_and_terms,
    confirm_runs,
    correct_a_close,
    correct_before_the_run,
    correct_behind_later_runs,
    correct_four_eyes,
    correct_kept_trade_at_expiry,
    correct_late_trade,
    correct_lifecycle,
    correct_made_up_code,
    correct_nothing,
    correct_openings_and_sizes,
    correct_proposals,
    correct_rename_behind_porting,
    correct_reverse_merged_strikes,
    correct_transfer_and_exercise,
    correct_withdraw_traded_rights,
    expiry_in_the_money,
    expiry_instructions,
    files_provenance,
    files_sizes_and_duplicates,
    files_spreadsheet,
    four_eyes_rescheduling,
    inputs_a_moved_expiry,
    inputs_cancelled_rows,
    inputs_closes_of_a_market,
    inputs_long_and_short,
    inputs_mt564_nothing_dropped,
    inputs_one_sided_trades,
    inputs_register,
    inputs_totals_and_trailers,
    kinds_bad_terms,
    kinds_baskets,
    kinds_baskets_on_one_day,
    kinds_cash,
    kinds_catalogue,
    kinds_eurex,
    kinds_lineage,
    kinds_missed_merger,
    kinds_rounding,
    kinds_takeover_behind_porting,
    laws_a_correction_shows_all,
    laws_back_dated,
    laws_baskets,
    laws_four_eyes,
    laws_hand_back_after_a_split,
    laws_one_id_once,
    laws_sweep_with_a_sibling,
    money_asx_close_out,
    money_basket_cash,
    money_baskets_at_expiry,
    money_dividends_and_close_outs,
    money_equalisation,
    money_exercise,
    money_listings,
    money_old_closes,
    money_prices,
    money_value,
    move_among_runs,
    move_out_of_order,
    night_a_share_held_up,
    night_bad_files,
    night_dry_run,
    night_never_confirms,
    nominations_guarded,
    quiet_after_late_expiry,
    register_in_every_command,
    run_against,
    run_allocation,
    run_allocation_by_member,
    run_capital_reduction,
    run_close_window,
    run_closes,
    run_holidays,
    run_late_announcement,
    run_nightly_job,
    run_onboard_temporary,
    run_refusals,
    run_rights_issue,
    run_rights_issue_on_cfds,
    run_second_action,
    safety_abandon_instruction,
    safety_ambiguous_files,
    safety_basket_order,
    safety_blocked_action,
    safety_four_eyes,
    safety_missed_batch,
    safety_nominated_clients,
    safety_nominated_traded_out,
    safety_options_at_expiry,
    safety_ordinary_files,
    safety_reversed_run,
    safety_timetable,
    safety_units,
    same_ldt,
    strict_policy,
    terms_a_market,
    terms_combined,
    terms_currencies,
    terms_mergers_and_fractions,
    terms_nominations,
    terms_provisional,
    terms_rulebooks,
}

#[test]
fn no_file_is_forgotten() {
    let names = fs::read_dir(FOLDER).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let files: BTreeSet<_> = names.filter(|name| name.ends_with(".txt")).collect();
    assert_eq!(files, LISTED.iter().copied().map(file_of).collect());
}
