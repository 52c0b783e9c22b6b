using System.Security.Cryptography.X509Certificates;

namespace Agopec.Cli.Tests;

/// <summary>Kubernetes's API server and its etcd on loopback, with no nodes.</summary>
internal sealed class ApiServer(HttpClient http) : IDisposable
{
    private const string Token = "a-token-for-this-test";

    public static async Task<ApiServer> Start(ProcessCluster processes)
    {
        var space = processes.Space;
        await Child.Run(Workspace.InRepository("scripts/make-credentials"), space.Folder);
        var store = $"http://127.0.0.1:{ProcessCluster.FreePort()}";
        var peers = $"http://127.0.0.1:{ProcessCluster.FreePort()}";
        processes.Start(
            "etcd",
            "--data-dir",
            space["etcd"],
            "--listen-client-urls",
            store,
            "--advertise-client-urls",
            store,
            "--listen-peer-urls",
            peers
        );

        var port = ProcessCluster.FreePort();
        processes.Start(
            "kube-apiserver",
            $"--etcd-servers={store}",
            "--bind-address=127.0.0.1",
            "--advertise-address=127.0.0.1",
            "--endpoint-reconciler-type=none",
            $"--secure-port={port}",
            $"--tls-cert-file={space["redis.crt"]}",
            $"--tls-private-key-file={space["redis.key"]}",
            $"--token-auth-file={space.Write("tokens.csv", $"{Token},test,test,system:masters")}",
            "--service-account-issuer=test",
            $"--service-account-key-file={space["silo.crt"]}",
            $"--service-account-signing-key-file={space["silo.key"]}"
        );

        var trust = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        trust.CustomTrustStore.Add(X509CertificateLoader.LoadCertificateFromFile(space["ca.crt"]));
        var http = new HttpClient(new SocketsHttpHandler { SslOptions = { CertificateChainPolicy = trust } })
        {
            BaseAddress = new($"https://127.0.0.1:{port}"),
            DefaultRequestHeaders = { Authorization = new("Bearer", Token) },
        };
        await Workspace.Until(
            async () => await Record.ExceptionAsync(() => http.GetStringAsync("/readyz")) is null,
            "the API server"
        );
        return new(http);
    }

    /// <summary>Creates an object. Returns the server's refusal or warnings; null if it had none.</summary>
    public async Task<string?> Refusal(string path, string yaml)
    {
        using var answer = await http.PostAsync(path, new StringContent(yaml, null, "application/yaml"));
        if (!answer.IsSuccessStatusCode)
            return await answer.Content.ReadAsStringAsync();
        return answer.Headers.TryGetValues("Warning", out var warnings) ? string.Join('\n', warnings) : null;
    }

    public void Dispose() => http.Dispose();
}
