-- Provisional terms may lack their dates.
ALTER TABLE actions ALTER ldt DROP NOT NULL, ALTER ex_date DROP NOT NULL;

-- The upgrade fills these in. After may_owe_until, a run's principal accounts have nothing left to hand back.
ALTER TABLE actions ADD record_date date, ADD pay_date date, ADD note text, ADD may_owe_until date;

DROP INDEX actions_ex_date_idx;
CREATE INDEX ON actions (ex_date) WHERE status IN ('provisional', 'announced', 'postponed');
CREATE INDEX ON actions (may_owe_until) WHERE may_owe_until IS NOT NULL;
