using System.Text.RegularExpressions;
using YamlDotNet.RepresentationModel;

namespace Agopec.Cli.Tests;

public sealed class KubernetesTests : IDisposable
{
    private readonly ProcessCluster cluster = new();

    [FactWith(Needs.Redis, "openssl", "curl")]
    public async Task The_manifests_own_commands_and_settings_make_a_cluster_that_passes_its_probes_and_stops_gracefully()
    {
        var space = cluster.Space;
        var http = ProcessCluster.FreePort();
        var manifest = await File.ReadAllTextAsync(Workspace.InRepository("cluster-config/kubernetes.yaml"));

        // Only paths, hosts and ports differ from the pods'.
        manifest = Regex.Replace(manifest, "/(secrets|data|settings)", folder => space[folder.Groups[1].Value]);
        manifest = Regex.Replace(manifest, @"redis(?=:6379)|0\.0\.0\.0", "127.0.0.1");
        manifest = Regex.Replace(manifest, "6379|8080", port => $"{(port.Value == "6379" ? cluster.RedisPort : http)}");
        var yaml = new YamlStream();
        yaml.Load(new StringReader(manifest));
        YamlNode Kind(string kind) =>
            yaml.Documents.Select(document => document.RootNode).Single(root => $"{root["kind"]}" == kind);
        YamlNode Container(string kind) => Kind(kind)["spec"]["template"]["spec"]["containers"][0];
        string[] Words(YamlNode list) => [.. ((YamlSequenceNode)list).Select(word => $"{word}")];

        Directory.CreateDirectory(space["data"]);
        Directory.CreateDirectory(space["settings"]);
        space.Write("settings/cluster.json", $"{Kind("ConfigMap")["data"]["cluster.json"]}");
        await Child.Run(
            $"AUTHORITY_FOLDER={space["authority"]}",
            Workspace.InRepository("scripts/make-credentials"),
            space["secrets"],
            "redis"
        );
        Assert.False(File.Exists(space["secrets/ca.key"]));
        await cluster.Start(Words(Container("StatefulSet")["command"])).UntilItSays("eady to accept");
        await Child.Run(Words(Container("StatefulSet")["readinessProbe"]["exec"]["command"]));
        var silo = cluster.Start([
            Child.Agopec,
            .. Words(Container("Deployment")["args"]),
            "--port",
            $"{ProcessCluster.FreePort()}",
            "--gateway-port",
            $"{ProcessCluster.FreePort()}",
        ]);
        await silo.UntilItSays("The silo is up");
        Assert.DoesNotContain("studies can be lost", silo.Errors, StringComparison.Ordinal);
        foreach (var probe in new[] { "startupProbe", "readinessProbe", "livenessProbe" })
        {
            var target = Container("Deployment")[probe]["httpGet"];
            await Child.Run(
                "curl",
                "-fsS",
                "-H",
                "Host: 10.1.2.3",
                $"http://127.0.0.1:{target["port"]}{target["path"]}"
            );
        }
        await Child.Run(
            Child.Agopec,
            "solve",
            "--disc",
            "2",
            "-n",
            "7",
            "--runs",
            "2",
            "--cluster",
            space["settings/cluster.json"]
        );
        await silo.Signal("TERM");
        await silo.Exit();
    }

    /// <summary>
    /// A real API server checks each object against its schema, and each pod against the strictest standard.
    /// </summary>
    [FactWith("kube-apiserver", "etcd", "openssl"), Trait("Set", "chaos")]
    public async Task An_api_server_takes_the_manifest_in_a_namespace_that_warns_of_all_but_restricted_pods()
    {
        using var server = await ApiServer.Start(cluster);
        const string Restricted = """
            apiVersion: v1
            kind: Namespace
            metadata: { name: strict, labels: { pod-security.kubernetes.io/warn: restricted } }
            """;
        Assert.Null(await server.Refusal("/api/v1/namespaces", Restricted));

        var manifest = await File.ReadAllTextAsync(Workspace.InRepository("cluster-config/kubernetes.yaml"));
        foreach (var document in manifest.Split("\n---\n"))
        {
            var kind = Regex.Match(document, @"^kind: (\w+)", RegexOptions.Multiline).Groups[1].Value;
            var group = kind is "Deployment" or "StatefulSet" ? "apis/apps/v1" : "api/v1";
            var path = $"/{group}/namespaces/strict/{kind.ToLowerInvariant()}s?dryRun=All&fieldValidation=Strict";
            Assert.Null(await server.Refusal(path, document));
            if (kind is "Deployment" or "StatefulSet")
            {
                var lax = document.Replace(
                    "allowPrivilegeEscalation: false",
                    "allowPrivilegeEscalation: true",
                    StringComparison.Ordinal
                );
                Assert.Contains("PodSecurity", await server.Refusal(path, lax), StringComparison.Ordinal);
            }
        }
    }

    public void Dispose() => cluster.Dispose();
}
