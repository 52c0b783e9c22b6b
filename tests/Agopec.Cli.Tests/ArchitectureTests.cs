using System.Reflection;
using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using static ArchUnitNET.Fluent.ArchRuleDefinition;

namespace Agopec.Cli.Tests;

/// <summary>Holds the code to the table of projects and folders in docs/architecture.md.</summary>
public partial class ArchitectureTests
{
    private static readonly Project[] Projects =
    [
        .. TableRow.Matches(File.ReadAllText(Workspace.InRepository("docs/architecture.md"))).Select(Project.Of),
    ];

    private static readonly Architecture Code = new ArchLoader()
        .LoadAssemblies([.. Projects.Select(project => project.Assembly)])
        .Build();

    public static TheoryData<string> Names => [.. Projects.Select(project => project.Name)];

    [GeneratedRegex(
        @"^\| `Agopec\.(?<name>\w+)` \|[^|]*\|(?<uses>[^|]*)\|(?<folders>[^|]*)\|$",
        RegexOptions.Multiline
    )]
    private static partial Regex TableRow { get; }

    [Fact]
    public void The_table_names_every_project_and_folder()
    {
        var source = Workspace.InRepository("src");
        Assert.Equal(
            Directory.GetDirectories(source).Select(Path.GetFileName).Order(),
            Projects.Select(project => $"Agopec.{project.Name}").Order()
        );
        foreach (var project in Projects)
        {
            var root = Path.Combine(source, $"Agopec.{project.Name}");
            var folders = Directory
                .GetFiles(root, "*.cs", SearchOption.AllDirectories)
                .Select(file =>
                    Path.GetRelativePath(root, Path.GetDirectoryName(file)!).Replace(Path.DirectorySeparatorChar, '.')
                )
                .Where(folder => folder != "." && !folder.StartsWith("obj", StringComparison.Ordinal));
            Assert.Equal(folders.Distinct().Order(), project.Folders.Order());
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_project_uses_only_the_projects_that_the_table_gives_it(string name)
    {
        var project = Projects.Single(each => each.Name == name);
        foreach (var other in Projects.Where(each => each != project && !project.Uses.Contains(each.Name)))
        {
            var rule = Types()
                .That()
                .ResideInAssembly(project.Assembly)
                .Should()
                .NotDependOnAny(Types().That().ResideInAssembly(other.Assembly));
            Assert.Empty(rule.Evaluate(Code).Where(result => !result.Passed).Select(result => result.Description));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_folder_uses_only_the_folders_before_it(string name)
    {
        var namespaces = Projects
            .Single(each => each.Name == name)
            .Folders.Select(folder => $"Agopec.{name}.{folder}")
            .ToList();
        foreach (var (position, folder) in namespaces.Index())
        {
            foreach (var later in namespaces.Skip(position + 1))
            {
                var rule = Types()
                    .That()
                    .ResideInNamespace(folder)
                    .Should()
                    .NotDependOnAny(Types().That().ResideInNamespace(later));
                Assert.Empty(rule.Evaluate(Code).Where(result => !result.Passed).Select(result => result.Description));
            }
        }
    }

    [Fact]
    public void The_mathematics_knows_no_cluster_no_file_and_no_clock()
    {
        var core = Projects.Single(project => project.Name == "Core").Assembly.FullName;
        var used = Code
            .Types.Where(type => type.Assembly.FullName == core)
            .SelectMany(type => type.Dependencies)
            .Select(use => use.Target.FullName)
            .ToHashSet();
        string[] barred =
        [
            "Orleans.",
            "System.IO.",
            "System.DateTime",
            "System.TimeProvider",
            "System.Diagnostics.Stopwatch",
        ];
        Assert.Contains("System.Math", used);
        Assert.DoesNotContain(used, type => barred.Any(start => type.StartsWith(start, StringComparison.Ordinal)));
    }

    private sealed record Project(string Name, string[] Uses, string[] Folders)
    {
        public System.Reflection.Assembly Assembly =>
            System.Reflection.Assembly.Load(new AssemblyName(Name == "Cli" ? "agopec" : $"Agopec.{Name}"));

        public static Project Of(Match row) =>
            new(row.Groups["name"].Value, Words(row.Groups["uses"]), Words(row.Groups["folders"]));

        private static string[] Words(Group cell) =>
            cell.Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }
}
