using System.Text.Json;
using System.Text.RegularExpressions;

namespace Agopec.Cli.Tests;

public class NoticeTests
{
    [Fact]
    public void Every_library_that_the_tool_holds_has_a_notice()
    {
        var notices = File.ReadAllText(Workspace.InRepository("THIRD-PARTY-NOTICES.md"));
        var named = Regex
            .Matches(notices, @"`([\w.]+)`")
            .Select(match => match.Groups[1].Value)
            .Append("Agopec")
            .ToList();
        var manifest = JsonElement.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "agopec.deps.json")));
        var libraries = manifest.GetProperty("libraries").EnumerateObject().Select(library => library.Name).ToList();
        Assert.Contains(libraries, library => library.StartsWith("ProjNET/", StringComparison.Ordinal));
        Assert.All(libraries, library =>
            Assert.Contains(named, name => library.StartsWith(name, StringComparison.OrdinalIgnoreCase))
        );
    }
}
