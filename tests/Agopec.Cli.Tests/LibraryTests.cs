namespace Agopec.Cli.Tests;

/// <summary>The public library, with a silo in the test's own process.</summary>
public sealed class LibraryTests : IDisposable
{
    private readonly Workspace space = new();

    /// <summary>scripts/check-packages compiles that program against the packages, and runs it.</summary>
    [Fact]
    public void The_manual_shows_the_example_program_whole() =>
        Assert.Contains(
            $"```csharp\n{File.ReadAllText(Workspace.InRepository("examples/library/Program.cs"))}```",
            File.ReadAllText(Workspace.InRepository("docs/library.md")),
            StringComparison.Ordinal
        );

    [Fact]
    public async Task A_study_outlives_its_client_in_a_store_that_the_tool_opens()
    {
        var options = new StudyOptions { Name = "study", Runs = Undisturbed.Runs };
        await using (var first = await InProcess.StartAsync(space.Folder))
        {
            await first.SubmitAsync(Undisturbed.Problem, options);
            await first.WatchAsync("study").FirstAsync();
        }

        await using var second = await InProcess.StartAsync(space.Folder);
        Assert.Equal(Undisturbed.Radii.Max(), (await second.WatchAsync("study").LastAsync()).Packing.Radius);
        Assert.Equal(await second.GetStatusAsync("study"), await second.GetStatusAsync("study"));
        Assert.Equal(
            Undisturbed.Radii,
            Undisturbed.Parse(await Child.Run(Child.Agopec, "runs", "study", "--json", "--store", space.Folder))
        );

        var taken = await Assert.ThrowsAsync<InputException>(() =>
            second.SubmitAsync(Undisturbed.Problem, options with { Seed = 2 })
        );
        var unsound = await Assert.ThrowsAsync<InputException>(() =>
            second.SubmitAsync(KnownField.Square with { Count = 0 })
        );
        var missing = await Assert.ThrowsAsync<InputException>(() => second.CancelAsync("other"));
        Assert.Equal([Refusal.Conflict, Refusal.Invalid, Refusal.Missing], [taken.Kind, unsound.Kind, missing.Kind]);
    }

    public void Dispose() => space.Dispose();
}
