using System.Text.Json;
using YamlDotNet.RepresentationModel;

namespace Agopec.Cli.Tests;

public sealed class DeploymentTests : IDisposable
{
    private readonly ProcessCluster cluster = new();

    private Workspace Space => cluster.Space;

    [FactWith("openssl")]
    public async Task A_chain_through_an_intermediate_is_accepted_beside_a_bundle_and_a_stranger_is_told_why_not()
    {
        await Child.Run(
            "bash",
            "-c",
            $$"""
            set -e; cd {{Space.Folder}}
            key() { openssl req -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj "/CN=$1" -keyout "$1.key" "${@:2}"; }
            sign() { openssl x509 -req -in "$1.csr" -CA "$2.crt" -CAkey "$2.key" -set_serial 7 -extfile <(echo "$3") -out "$1.crt"; }
            key other -x509 -out other.crt; key root -x509 -out root.crt; key middle -out middle.csr; key leaf -out leaf.csr
            sign middle root basicConstraints=CA:TRUE; sign leaf middle basicConstraints=CA:FALSE
            cat leaf.crt middle.crt >chain.pem; cat other.crt root.crt >bundle.pem
            """
        );
        Assert.NotNull(Client.MutualTls.For(Settings("bundle.pem")));
        Assert.Contains(
            "does not lead to a root",
            Assert.Throws<InputException>(() => Client.MutualTls.For(Settings("other.crt"))).Message,
            StringComparison.Ordinal
        );

        ClusterSettings Settings(string authority) =>
            ClusterSettings.Load(
                Space.Write(
                    "tls.json",
                    $$"""{"clusterId": "a", "redis": "127.0.0.1:1", "certificate": "chain.pem", "key": "leaf.key", "authority": "{{authority}}"}"""
                )
            );
    }

    [FactWith(Needs.Redis, Needs.Compose, "openssl", "curl")]
    public async Task The_compose_files_own_commands_make_a_cluster_that_admits_only_its_own_certificates()
    {
        var path = Workspace.InRepository("docker-compose.yml");
        await Child.Run(
            "sh",
            "-c",
            $"docker compose -f {path} config -q 2>/dev/null || docker-compose -f {path} config -q"
        );
        var yaml = new YamlStream();
        yaml.Load(new StringReader(await File.ReadAllTextAsync(path)));
        var services = yaml.Documents[0].RootNode["services"];
        var http = ProcessCluster.FreePort();
        var gateway = ProcessCluster.FreePort();
        Directory.CreateDirectory(Space["data"]);
        foreach (var name in new[] { "compose-silo.json", "compose-client.json" })
            Space.Write(name, Local(await File.ReadAllTextAsync(Workspace.InRepository($"cluster-config/{name}"))));

        await Child.Run([
            $"AUTHORITY_FOLDER={Local($"{services["credentials"]["environment"]["AUTHORITY_FOLDER"]}")}",
            .. Words(services["credentials"]["entrypoint"]),
        ]);
        Assert.False(File.Exists(Space["secrets/ca.key"]));
        Assert.Equal("true", $"{services["silo"]["init"]}");
        await cluster
            .Start([.. Words(services["redis"]["command"]), "--bind", "127.0.0.1"])
            .UntilItSays("eady to accept");
        await Child.Run(Words(services["redis"]["healthcheck"]["test"])[1..]);
        var silo = cluster.Start([
            Child.Agopec,
            .. Words(services["silo"]["command"]),
            "--port",
            $"{ProcessCluster.FreePort()}",
            "--gateway-port",
            $"{gateway}",
            "--log-level",
            "debug",
        ]);
        await silo.UntilItSays("The silo is up");
        await Child.Run(Words(services["silo"]["healthcheck"]["test"])[1..]);
        string[] solve =
        [
            Child.Agopec,
            "solve",
            Workspace.Example("square"),
            "-n",
            "4",
            "--runs",
            "2",
            "--name",
            "tls",
            "--cluster",
            Space["compose-client.json"],
        ];
        Assert.Contains("0.25", (await Child.Run(solve)).Output, StringComparison.Ordinal);

        await Child.Run(Workspace.InRepository("scripts/make-credentials"), Space["other"]);
        var stranger = new ClusterSettings("agopec", $"127.0.0.1:{cluster.RedisPort}")
        {
            RedisPassword = Secret("redis.password"),
            RedisAuthority = Space["secrets/ca.crt"],
        };
        var guesser = new ClusterSettings(stranger.ClusterId, stranger.Redis)
        {
            RedisPassword = "wrong-password",
            RedisAuthority = stranger.RedisAuthority,
        };
        var refusals = await Task.WhenAll(
            Assert.ThrowsAsync<ClusterUnavailableException>(() => AgopecClient.ConnectAsync(stranger)),
            Assert.ThrowsAsync<ClusterUnavailableException>(() => AgopecClient.ConnectAsync(guesser))
        );
        Assert.Contains("certificate", refusals[0].Message, StringComparison.Ordinal);
        Assert.Contains("password", refusals[1].Message, StringComparison.Ordinal);
        Assert.True(await AnswersHandshake(Space["secrets"]));
        Assert.False(await AnswersHandshake(Space["other"]));

        var finished = silo
            .Errors.Split('\n')
            .Where(line => line.Contains("The run ended", StringComparison.Ordinal))
            .Select(line => JsonElement.Parse(line))
            .First();
        Assert.Equal("tls", finished.GetProperty("Study").GetString());
        Assert.True(finished.TryGetProperty("Run", out _) && finished.TryGetProperty("Silo", out _));
        Assert.All([Secret("redis.password"), Secret("http.token"), "wrong-password"], secret =>
            Assert.DoesNotContain(secret, silo.Errors + refusals[1], StringComparison.Ordinal)
        );

        string Secret(string name) => File.ReadAllText(Space[$"secrets/{name}"]).Trim();

        string[] Words(YamlNode list) =>
            [
                .. ((YamlSequenceNode)list).Select(word =>
                    Local(word.ToString().Replace("$$", "$", StringComparison.Ordinal))
                ),
            ];

        // Only paths, hosts and ports differ from the containers'.
        string Local(string text) =>
            new[]
            {
                ("/secrets", Space["secrets"]),
                ("/data", Space["data"]),
                ("/authority", Space["authority"]),
                ("/opt/agopec/cluster-config", Space.Folder),
                ("/opt/agopec/scripts", Workspace.InRepository("scripts")),
                ("redis:6379", "127.0.0.1:6379"),
                ("6379", $"{cluster.RedisPort}"),
                ("0.0.0.0:8080", "127.0.0.1:8080"),
                ("8080", $"{http}"),
                ("\"auto\"", "\"127.0.0.1\""),
            }.Aggregate(text, (done, swap) => done.Replace(swap.Item1, swap.Item2, StringComparison.Ordinal));

        // A client that trusts the silo, so that it is the silo that must refuse, and shows the certificate in this
        // folder.
        async Task<bool> AnswersHandshake(string folder)
        {
            using var own = System.Security.Cryptography.X509Certificates.X509Certificate2.CreateFromPemFile(
                $"{folder}/client.crt",
                $"{folder}/client.key"
            );
            using var authority =
                System.Security.Cryptography.X509Certificates.X509CertificateLoader.LoadCertificateFromFile(
                    Space["secrets/ca.crt"]
                );
            using var socket = new System.Net.Sockets.TcpClient("127.0.0.1", gateway);
            await using var tls = new System.Net.Security.SslStream(
                socket.GetStream(),
                false,
                (_, certificate, _, _) => certificate?.Issuer == authority.Subject,
                (_, _, _, _, _) => own
            );
            try
            {
                await tls.AuthenticateAsClientAsync("agopec");
                return await tls.ReadAsync(new byte[1]).AsTask().WaitAsync(TimeSpan.FromSeconds(3)) > 0;
            }
            catch (Exception fault)
                when (fault is TimeoutException or IOException or System.Security.Authentication.AuthenticationException
                )
            {
                // A silo that has admitted a client waits for it to speak.
                return fault is TimeoutException;
            }
        }
    }

    [Fact]
    public async Task An_address_beyond_loopback_is_refused_without_tls_or_a_token()
    {
        // Both are refused before anything is opened.
        Assert.Contains(
            "--insecure",
            (await Child.Run(2, Child.Agopec, "silo", "--cluster", cluster.File, "--address", "192.0.2.1")).Errors,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "token",
            (await Child.Run(2, Child.Agopec, "serve", "--http", "192.0.2.1:8080", "--store", Space["store"])).Errors,
            StringComparison.Ordinal
        );
    }

    [FactWith(Needs.Redis)]
    public async Task An_unreachable_cluster_says_what_is_missing()
    {
        Assert.Contains(
            "cannot reach Redis",
            (await Child.Run(1, Child.Agopec, "list", "--cluster", cluster.File)).Errors,
            StringComparison.Ordinal
        );
        await cluster.StartRedis();
        Assert.Contains(
            "no silo",
            (await Child.Run(1, Child.Agopec, "silos", "--cluster", cluster.File)).Errors,
            StringComparison.Ordinal
        );
    }

    [FactWith(Needs.Redis)]
    public async Task The_silos_command_lists_each_live_silo_with_its_threads()
    {
        await cluster.StartRedis();
        await Task.WhenAll(cluster.StartSilo("--workers", "1"), cluster.StartSilo("--workers", "3"));
        string[] silos = [Child.Agopec, "silos", "--cluster", cluster.File];
        await Workspace.Until(async () => (await Child.Run([.. silos, "--json"])).Lines.Length == 2, "both silos");

        var listed = (await Child.Run([.. silos, "--json"])).Lines.Select(line => JsonElement.Parse(line));
        Assert.Equal([1, 3], listed.Select(silo => silo.GetProperty("workers").GetInt32()).Order());
        Assert.Contains((await Child.Run(silos)).Lines, line => line.Contains(" 0/3 ", StringComparison.Ordinal));
    }

    [FactWith(Needs.Redis, "bash", "ps")]
    public async Task The_local_cluster_script_brings_silos_up_and_down()
    {
        string[] script =
        [
            $"AGOPEC={Child.Agopec}",
            $"LOCAL_CLUSTER_DIR={Space["local"]}",
            $"LOCAL_CLUSTER_PORT={ProcessCluster.FreePort() + 11_000}",
            Workspace.InRepository("scripts/local-cluster"),
        ];
        try
        {
            await Child.Run([.. script, "up", "2"]);
            Assert.Equal(
                2,
                (await Child.Run([.. script, "status"])).Lines.Count(line =>
                    line.StartsWith("127.0.0.1:", StringComparison.Ordinal)
                )
            );
        }
        finally
        {
            await Child.Run([.. script, "down"]);
        }

        Assert.Contains("down", (await Child.Run(1, [.. script, "status"])).Output, StringComparison.Ordinal);
    }

    public void Dispose() => cluster.Dispose();
}
