-- A row of deals holds bytes in place of two arrays, which the server takes in a quarter sooner.
CREATE TEMPORARY TABLE with_arrays AS TABLE deals;
TRUNCATE deals;
ALTER TABLE deals DROP tails, DROP seqs,
    ADD packed bytea NOT NULL; -- 16 bytes each: the id's last two characters in UTF-8, padded with zeros, and the seq
ALTER TABLE deals ALTER packed SET STORAGE EXTERNAL;

INSERT INTO deals (stem, stem_hash, packed)
SELECT stem, stem_hash, (
    SELECT coalesce(string_agg(overlay(int8send(0) PLACING convert_to(tail, 'UTF8') FROM 1) || int8send(seq), ''), '')
    FROM unnest(tails, seqs) AS d (tail, seq))
FROM with_arrays;
DROP TABLE with_arrays;
