//! TLS with the trust rules of Node.js.
//!
//! Node.js accepts a self-signed server certificate that `cafile` lists. rustls refuses the usual kind,
//! which is marked as a CA, and ureq's own connector does not take another verifier.

use std::fmt;
use std::io::{Read, Write};
use std::sync::Arc;

use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{WebPkiServerVerifier, verify_server_name};
use rustls::crypto::CryptoProvider;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{
    CertificateError, ClientConfig, ClientConnection, DigitallySignedStruct, RootCertStore,
    SignatureScheme, StreamOwned,
};
use ureq::unversioned::transport::{
    Buffers, ConnectionDetails, Connector, Either, LazyBuffers, NextTimeout, Transport,
    TransportAdapter,
};

use crate::registry::settings::Network;

#[derive(Debug)]
pub(super) struct TlsConnector(Arc<ClientConfig>);

pub(super) struct TlsStream {
    stream: StreamOwned<ClientConnection, TransportAdapter>,
    buffers: LazyBuffers,
}

#[derive(Debug)]
struct Verifier {
    standard: Arc<WebPkiServerVerifier>,
    trusted: Vec<CertificateDer<'static>>,
}

impl TlsConnector {
    pub fn new(network: &Network, provider: Arc<CryptoProvider>) -> Result<Self, String> {
        let trusted = trusted_certificates(network);
        let mut roots = RootCertStore::empty();
        roots.add_parsable_certificates(trusted.iter().cloned());
        let standard =
            WebPkiServerVerifier::builder_with_provider(Arc::new(roots), Arc::clone(&provider))
                .build()
                .map_err(|_| "the `ca` or `cafile` in your settings has no certificate")?;
        let config = ClientConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .map_err(|error| format!("cannot set up TLS: {error}"))?
            .dangerous()
            .with_custom_certificate_verifier(Arc::new(Verifier { standard, trusted }))
            .with_no_client_auth();
        Ok(Self(Arc::new(config)))
    }
}

/// As in Node.js, the certificates in the settings replace the default ones, and NODE_EXTRA_CA_CERTS
/// adds to the default ones.
fn trusted_certificates(network: &Network) -> Vec<CertificateDer<'static>> {
    if let Some(pem) = &network.own_roots {
        return CertificateDer::pem_slice_iter(pem.as_bytes()).flatten().collect();
    }
    let mut certificates = or_bundled(rustls_native_certs::load_native_certs().certs);
    certificates.extend(CertificateDer::pem_slice_iter(network.extra_roots.as_bytes()).flatten());
    certificates
}

/// Slim container images have no system roots, because Node.js brings its own.
fn or_bundled(system: Vec<CertificateDer<'static>>) -> Vec<CertificateDer<'static>> {
    if system.is_empty() { webpki_root_certs::TLS_SERVER_ROOT_CERTS.to_vec() } else { system }
}

/// Whether the server presented a CA certificate as its own.
pub(super) fn is_ca_certificate(error: &CertificateError) -> bool {
    let CertificateError::Other(other) = error else {
        return false;
    };
    matches!(other.0.downcast_ref(), Some(webpki::Error::CaUsedAsEndEntity))
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer,
        intermediates: &[CertificateDer],
        name: &ServerName,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        match self.standard.verify_server_cert(certificate, intermediates, name, ocsp, now) {
            // webpki has checked the dates before it gives this error, but not the name.
            Err(rustls::Error::InvalidCertificate(error))
                if is_ca_certificate(&error) && self.trusted.contains(certificate) =>
            {
                verify_server_name(&ParsedCertificate::try_from(certificate)?, name)?;
                Ok(ServerCertVerified::assertion())
            }
            result => result,
        }
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        self.standard.verify_tls12_signature(message, certificate, signature)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        self.standard.verify_tls13_signature(message, certificate, signature)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.standard.supported_verify_schemes()
    }
}

impl<Inner: Transport> Connector<Inner> for TlsConnector {
    type Out = Either<Inner, TlsStream>;

    fn connect(
        &self,
        details: &ConnectionDetails,
        inner: Option<Inner>,
    ) -> Result<Option<Self::Out>, ureq::Error> {
        let inner = match inner {
            Some(inner) if details.needs_tls() && !inner.is_tls() => inner,
            other => return Ok(other.map(Either::A)),
        };
        let host = details.uri.host().unwrap_or_default().trim_matches(['[', ']']);
        let name = ServerName::try_from(host.to_owned()).map_err(|_| ureq::Error::HostNotFound)?;
        let mut connection = ClientConnection::new(Arc::clone(&self.0), name)?;
        let mut socket = TransportAdapter::new(inner.boxed(), details.current_time.clone());
        socket.set_timeout(details.timeout);
        connection.complete_io(&mut socket)?;
        let config = details.config;
        Ok(Some(Either::B(TlsStream {
            stream: StreamOwned::new(connection, socket),
            buffers: LazyBuffers::new(config.input_buffer_size(), config.output_buffer_size()),
        })))
    }
}

impl Transport for TlsStream {
    fn buffers(&mut self) -> &mut dyn Buffers {
        &mut self.buffers
    }

    fn transmit_output(&mut self, length: usize, timeout: NextTimeout) -> Result<(), ureq::Error> {
        self.stream.sock.set_timeout(timeout);
        Ok(self.stream.write_all(&self.buffers.output()[..length])?)
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, ureq::Error> {
        self.stream.sock.set_timeout(timeout);
        let length = self.stream.read(self.buffers.input_append_buf())?;
        self.buffers.input_appended(length);
        Ok(length > 0)
    }

    fn is_open(&mut self) -> bool {
        self.stream.sock.get_mut().is_open()
    }

    fn is_tls(&self) -> bool {
        true
    }
}

impl fmt::Debug for TlsStream {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("TlsStream").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bundled_roots_are_used_only_without_system_roots() {
        assert!(or_bundled(Vec::new()).len() > 50);
        assert_eq!(or_bundled(vec![CertificateDer::from(vec![0])]).len(), 1);
    }
}
