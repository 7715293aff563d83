-- The notices that terms came from. The log has each one's hash, which is what vouches for it.
CREATE TABLE notices (
    sha256  bytea PRIMARY KEY,
    content bytea NOT NULL
);
