-- Prices and cash are read from the log itself, by way of `facts`.

CREATE INDEX ON facts (share, effective_on) WHERE topic = 'price';
CREATE INDEX ON facts (effective_on) WHERE topic = 'price';

-- The upgrade fills these in.
ALTER TABLE contracts ADD pays_dividends boolean, ADD settlement text;

-- Where the log has cash. A fact marks the first event of each run's cash, and of each reversal of it.
-- Other events may come after those, before last_seq.
CREATE VIEW cash_stretches AS
SELECT seq AS first_seq, effective_on,
       least((SELECT min(last_seq) FROM commands WHERE last_seq >= f.seq),
             (SELECT min(seq) - 1 FROM facts WHERE topic = 'cash' AND share = '' AND seq > f.seq)) AS last_seq
FROM facts f WHERE topic = 'cash' AND share = '';

-- Every payment, those since undone and their opposites included.
CREATE VIEW audit_cash AS
SELECT e.seq, e.type, e.effective_on, e.recorded_at, e.actor, e.cause,
       e.payload -> 'holder' ->> 0 AS member, e.payload -> 'holder' ->> 1 AS account,
       e.payload -> 'series' ->> 0 AS contract, e.payload -> 'series' ->> 1 AS kind,
       (e.payload -> 'series' ->> 2)::date AS expiry, (e.payload -> 'series' ->> 3)::numeric AS strike,
       e.payload ->> 'action' AS action, e.payload ->> 'reason' AS reason, (e.payload ->> 'amount')::numeric AS amount
FROM cash_stretches s,
     LATERAL (SELECT * FROM events WHERE seq BETWEEN s.first_seq AND s.last_seq
                AND type IN ('cash_paid', 'cash_reversed') OFFSET 0) AS e;
