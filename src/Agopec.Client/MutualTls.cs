using System.Net.Security;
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
        var authority = Certificates(authorityPath);

        // Windows cannot use a key straight from PEM for TLS.
        using var pem = Loaded($"{certificatePath} with {keyPath}", () =>
            X509Certificate2.CreateFromPemFile(certificatePath, keyPath)
        );
        var own = WithKey(pem.Export(X509ContentType.Pkcs12));

        // Orleans sends no intermediate certificates, so a peer's are looked for in this side's own chain.
        var intermediates = Certificates(certificatePath);
        if (WhyNotSigned(own, authority, intermediates) is { } cause)
            throw new InputException(
                $"the certificate does not lead to a root in {authorityPath}: {cause}",
                certificatePath
            );

        return Options(own, peer => WhyNotSigned(peer, authority, intermediates) is null);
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
        var own = WithKey(sharedKey);
        return Options(own, peer => peer.RawDataMemory.Span.SequenceEqual(own.RawDataMemory.Span));
    }

    /// <summary>Accepts a server whose name is right, and whose certificate leads to a root in a file.</summary>
    public static RemoteCertificateValidationCallback Trusting(string authorityPath)
    {
        var authority = Certificates(authorityPath);
        return (_, certificate, sent, errors) =>
            certificate is X509Certificate2 server
            && (errors & ~SslPolicyErrors.RemoteCertificateChainErrors) == SslPolicyErrors.None
            && WhyNotSigned(server, authority, sent?.ChainPolicy.ExtraStore ?? []) is null;
    }

    /// <summary>
    /// All certificates of a PEM file, such as a chain or a bundle of authorities, or the one of a DER file.
    /// </summary>
    private static X509Certificate2Collection Certificates(string path) => Loaded(path, () =>
        {
            X509Certificate2Collection all = [];
            all.ImportFromPemFile(path);
            return all.Count > 0 ? all : [X509CertificateLoader.LoadCertificateFromFile(path)];
        });

    /// <summary>Windows keeps the key in a file until the certificate is disposed of.</summary>
    private static X509Certificate2 WithKey(byte[] pkcs12)
    {
        var certificate = X509CertificateLoader.LoadPkcs12(pkcs12, null);
        if (OperatingSystem.IsWindows())
            AppDomain.CurrentDomain.ProcessExit += (_, _) => certificate.Dispose();
        return certificate;
    }

    private static Action<TlsOptions> Options(X509Certificate2 own, Func<X509Certificate2, bool> isMember) =>
        options =>
        {
            options.LocalCertificate = own;
            options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
            options.RemoteCertificateValidation = (certificate, _, _) => isMember(certificate);
            options.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = "agopec";
        };

    /// <summary>Null if the certificate is valid, and leads to one of the authority's roots.</summary>
    private static string? WhyNotSigned(
        X509Certificate2 certificate,
        X509Certificate2Collection authority,
        X509Certificate2Collection intermediates
    )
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
        chain.ChainPolicy.CustomTrustStore.AddRange(authority);
        chain.ChainPolicy.ExtraStore.AddRange(authority);
        chain.ChainPolicy.ExtraStore.AddRange(intermediates);
        return chain.Build(certificate)
            ? null
            : string.Join("; ", chain.ChainStatus.Select(status => status.StatusInformation.Trim()));
    }

    private static T Loaded<T>(string place, Func<T> load)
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
