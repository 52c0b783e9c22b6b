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
        return options =>
        {
            options.LocalCertificate = own;
            options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
            options.RemoteCertificateValidation = (certificate, _, _) => IsSignedBy(certificate, authority);
            options.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = "agopec";
        };
    }

    public static X509Certificate2 Authority(string path) =>
        Loaded(path, () => X509CertificateLoader.LoadCertificateFromFile(path));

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
