//! TLS that trusts one file's authorities alone.
//!
//! The driver would trust every public authority beside them, and takes neither a verifier nor a stream. So TLS is
//! spoken here, and the driver reaches it through a socket in a private folder, which is gone once it has connected.

use std::{
    error::Error,
    fs::{self, Permissions},
    io,
    net::IpAddr,
    os::unix::fs::PermissionsExt,
    sync::Arc,
};

use sqlx::{
    ConnectOptions, PgConnection,
    postgres::{PgConnectOptions, PgSslMode},
};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt, copy_bidirectional_with_sizes},
    net::{TcpStream, UnixListener},
};
use tokio_rustls::{
    TlsConnector,
    client::TlsStream,
    rustls::{
        ClientConfig,
        pki_types::{CertificateDer, PrivateKeyDer, ServerName, pem::PemObject},
    },
};

use super::{
    authority::{Authorities, provider},
    keys::Keys,
};
use crate::store::{Result, StoreError};

/// PostgreSQL's `SSLRequest`: its length, and its code.
const TLS_REQUEST: [u8; 8] = [0, 0, 0, 8, 0x04, 0xd2, 0x16, 0x2f];
const BUFFER: usize = 64 << 10;

pub struct Tunnel {
    connector: TlsConnector,
    /// Where to connect, if not to the host whose name is checked.
    hostaddr: Option<IpAddr>,
}

impl Tunnel {
    pub fn trusting(root: &str, checks_name: bool, keys: &Keys) -> Result<Self> {
        let authorities =
            read("sslrootcert", root, |pem| Ok(Authorities::new(certificates(pem)?, checks_name)?))?;
        let config = ClientConfig::builder_with_provider(provider().into())
            .with_safe_default_protocol_versions()
            .map_err(|fault| StoreError::Unavailable(fault.to_string()))?
            .dangerous()
            .with_custom_certificate_verifier(Arc::new(authorities));
        let config = match (keys.value("sslcert"), keys.value("sslkey")) {
            (None, None) => config.with_no_client_auth(),
            (Some(certificate), Some(key)) => {
                let chain = read("sslcert", &certificate, certificates)?;
                read("sslkey", &key, |pem| {
                    Ok(config.with_client_auth_cert(chain, PrivateKeyDer::from_pem_slice(pem)?)?)
                })?
            }
            (Some(_), None) => return Err(keys.bad("sslcert", "needs sslkey beside it")),
            (None, Some(_)) => return Err(keys.bad("sslkey", "needs sslcert beside it")),
        };
        Ok(Self { connector: Arc::new(config).into(), hostaddr: keys.parse("hostaddr")? })
    }

    pub async fn connect(&self, options: &PgConnectOptions) -> sqlx::Result<PgConnection> {
        let port = options.get_port();
        let mut server = self.handshake(options.get_host().trim_matches(['[', ']']), port).await?;
        let folder = tempfile::Builder::new().permissions(Permissions::from_mode(0o700)).tempdir()?;
        let listener = UnixListener::bind(folder.path().join(format!(".s.PGSQL.{port}")))?;
        let relay = async {
            let (mut driver, _) = listener.accept().await?;
            tokio::spawn(async move {
                copy_bidirectional_with_sizes(&mut driver, &mut server, BUFFER, BUFFER).await
            });
            Ok(())
        };
        let inner = options.clone().socket(folder.path()).ssl_mode(PgSslMode::Disable);
        let (connection, ()) = tokio::try_join!(inner.connect(), relay)?;
        Ok(connection)
    }

    async fn handshake(&self, host: &str, port: u16) -> io::Result<TlsStream<TcpStream>> {
        let name = ServerName::try_from(host.to_owned()).map_err(io::Error::other)?;
        let mut socket = match self.hostaddr {
            Some(address) => TcpStream::connect((address, port)).await?,
            None => TcpStream::connect((host, port)).await?,
        };
        socket.set_nodelay(true)?;
        socket.write_all(&TLS_REQUEST).await?;
        let answer = socket.read_u8().await?;
        if answer != b'S' {
            return Err(io::Error::other("the server does not offer TLS"));
        }
        self.connector.connect(name, socket).await
    }
}

/// `value` names a file. As the driver allows in a variable, it may also be the text of one.
fn read<T>(key: &str, value: &str, parse: impl FnOnce(&[u8]) -> Result<T, Box<dyn Error>>) -> Result<T> {
    let (source, pem) =
        if value.contains("-BEGIN ") { ("its text", Ok(value.into())) } else { (value, fs::read(value)) };
    pem.map_err(Into::into).and_then(|pem| parse(&pem)).map_err(|fault| {
        StoreError::BadUrlKey(format!(
            "{key} cannot be used: {source}: {fault}; name a PEM file that exdate may read"
        ))
    })
}

fn certificates(pem: &[u8]) -> Result<Vec<CertificateDer<'static>>, Box<dyn Error>> {
    let found = CertificateDer::pem_slice_iter(pem).collect::<Result<Vec<_>, _>>()?;
    if found.is_empty() { Err("it holds no certificate".into()) } else { Ok(found) }
}
