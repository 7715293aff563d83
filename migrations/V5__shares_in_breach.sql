-- The shares on which a law is broken. No command can add one, but release 1 could.
CREATE TABLE shares_in_breach (
    share code PRIMARY KEY
);

-- Each is suspect until the laws have been checked on it, which the upgrade does next.
INSERT INTO shares_in_breach SELECT DISTINCT share FROM contracts;
