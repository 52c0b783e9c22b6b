using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace Agopec.Client;

/// <summary>
/// Mutual TLS between silos and clients. A peer belongs to the cluster if the cluster's own authority signed its
/// certificate.
/// </summary>
internal static class MutualTls
{
    /// <summary>Orleans's options for these settings; null if they name no certificate.</summary>
    public static Action<TlsOptions>? For(ClusterSettings settings)
    {
        if (settings is { Certificate: null, Key: null, Authority: null })
            return null;
        if (settings is not { Certificate: { } certificatePath, Key: { } keyPath, Authority: { } authorityPath })
            throw new InputException("mutual TLS needs all three of certificate, key and authority", "certificate");
        var authority = Authority(authorityPath);

        // Windows cannot use a key straight from PEM for TLS.
        using var pem = Loaded($"{certificatePath} with {keyPath}", () =>
            X509Certificate2.CreateFromPemFile(certificatePath, keyPath)
        );
        var own = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        if (!IsSignedBy(own, authority))
        {
            throw new InputException(
                $"the certificate has expired, or {authorityPath} did not sign it",
                certificatePath
            );
        }
        return Options(own, peer => IsSignedBy(peer, authority));
    }

    /// <summary>A new certificate with its key, in PKCS #12, for peers that all hold the same one.</summary>
    public static byte[] MakeSharedKey()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=agopec", key, HashAlgorithmName.SHA256);
        var now = DateTimeOffset.UtcNow;
        using var certificate = request.CreateSelfSigned(now.AddDays(-1), now.AddYears(10));
        return certificate.Export(X509ContentType.Pkcs12);
    }

    /// <summary>Orleans's options for peers that admit only those who hold this same key.</summary>
    public static Action<TlsOptions> ForSharedKey(byte[] sharedKey)
    {
        var own = X509CertificateLoader.LoadPkcs12(sharedKey, null);
        return Options(own, peer => peer.RawDataMemory.Span.SequenceEqual(own.RawDataMemory.Span));
    }

    public static X509Certificate2 Authority(string path) =>
        Loaded(path, () => X509CertificateLoader.LoadCertificateFromFile(path));

    private static Action<TlsOptions> Options(X509Certificate2 own, Func<X509Certificate2, bool> isMember) =>
        options =>
        {
            options.LocalCertificate = own;
            options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
            options.RemoteCertificateValidation = (certificate, _, _) => isMember(certificate);
            options.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = "agopec";
        };

    private static bool IsSignedBy(X509Certificate2 certificate, X509Certificate2 authority)
    {
        using var chain = new X509Chain
        {
            ChainPolicy =
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
                DisableCertificateDownloads = true,
            },
        };
        chain.ChainPolicy.CustomTrustStore.Add(authority);
        return chain.Build(certificate);
    }

    private static X509Certificate2 Loaded(string place, Func<X509Certificate2> load)
    {
        try
        {
            return load();
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException($"cannot load the certificate: {fault.Message}", place);
        }
    }
}
