-- A way into the log by holder, so that one account's history reads only its own events.
CREATE TABLE holder_events (
    holders  integer NOT NULL, -- holder / 16
    last_seq bigint  NOT NULL,
    packed   bytea   NOT NULL  -- 8 bytes for each movement: seq * 16 + holder % 16
) WITH (toast_tuple_target = 8160);
ALTER TABLE holder_events ALTER packed SET STORAGE EXTERNAL;

INSERT INTO holder_events
SELECT holder / 16, max(seq), string_agg(int8send(seq * 16 + holder % 16), '')
FROM movements GROUP BY command, holder / 16 ORDER BY command;

CREATE INDEX ON holder_events (holders);
CREATE INDEX ON holder_events (last_seq);
