//! The only code of the toolkit that uses the network.

use std::io::Read;
use std::sync::Arc;
use std::time::Duration;

use ureq::http::Uri;
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Proxy, ResponseExt};

use crate::input::Progress;

/// A server that is not there, or keeps silent, is given up sooner than a slow download.
const FIRST_ANSWER: Duration = Duration::from_secs(20);

pub(super) struct Client {
    agent: Agent,
    timeout: Duration,
    size_limit: u64,
}

/// What a server has sent.
pub(super) struct Download {
    pub(super) bytes: Vec<u8>,
    /// After any redirects.
    pub(super) address: String,
}

impl Client {
    pub(super) fn new(proxy: Option<Proxy>, timeout: Duration, size_limit: u64) -> Self {
        #[allow(deprecated, reason = "public files need no post-quantum ciphers")]
        let ciphers = Arc::new(rustls::crypto::ring::default_provider());
        // The system's roots include those of a company whose proxy inspects TLS.
        let tls = TlsConfig::builder()
            .root_certs(RootCerts::PlatformVerifier)
            .unversioned_rustls_crypto_provider(ciphers);
        let config = Agent::config_builder()
            .tls_config(tls.build())
            .proxy(proxy)
            .user_agent(concat!("edifact/", env!("CARGO_PKG_VERSION")))
            .timeout_global(Some(timeout))
            .timeout_connect(Some(FIRST_ANSWER));
        Self { agent: config.build().into(), timeout, size_limit }
    }

    /// The whole file at `address`, or why it could not be had.
    pub(super) fn get(&self, address: &str) -> Result<Download, String> {
        let is_secure = address.parse::<Uri>().is_ok_and(|it| it.scheme_str() == Some("https"));
        self.download(address, is_secure)
    }

    /// With `https_only`, no redirect may lead to plain http.
    pub(super) fn download(&self, address: &str, https_only: bool) -> Result<Download, String> {
        let request = self.agent.get(address).config().https_only(https_only).build();
        let response = request.call().map_err(|error| self.cause(error))?;
        let (address, body) = (response.get_uri().to_string(), response.into_body());
        let (size, mut bytes) = (body.content_length(), Vec::new());
        let too_large = format!("it is larger than the limit of {} bytes", self.size_limit);
        if size.is_some_and(|size| size > self.size_limit) {
            return Err(too_large);
        }
        let progress = Progress::of_size(size, true);
        let mut reader = progress.watch(body.into_reader()).take(self.size_limit.saturating_add(1));
        match reader.read_to_end(&mut bytes).map_err(|error| self.cause(error.into()))? as u64 {
            size if size > self.size_limit => Err(too_large),
            _ => Ok(Download { bytes, address }),
        }
    }

    fn cause(&self, error: ureq::Error) -> String {
        match error {
            ureq::Error::StatusCode(status) => format!("the server answered with status {status}"),
            ureq::Error::RequireHttpsOnly(_) => "it redirects from https to plain http".into(),
            ureq::Error::Timeout(ureq::Timeout::Connect) => "no connection was made in time".into(),
            ureq::Error::Timeout(_) => {
                format!("it took more than {} s; --timeout allows more", self.timeout.as_secs())
            }
            ureq::Error::Io(cause) if cause.kind() == std::io::ErrorKind::UnexpectedEof => {
                "the download was cut short".to_owned()
            }
            ureq::Error::Io(cause) => cause.to_string(),
            other => other.to_string(),
        }
    }
}
