using System.Text.Json;
using Agopec.Core.Questions;
using Agopec.Core.Runs;
using Agopec.Silo.Storage;
using Agopec.Silo.Studies;
using Microsoft.Data.Sqlite;
using Orleans.Storage;

namespace Agopec.Silo.Tests;

public sealed class StorageTests : IDisposable
{
    private readonly Workspace space = new();
    private readonly StoreHealth health = new(TimeProvider.System);

    [Fact]
    public async Task A_stale_write_is_refused()
    {
        using SqliteStorage one = new(space.Folder);
        using SqliteStorage other = new(space.Folder);
        Record<CatalogEntry[]> mine = new Records(one, health).Catalog("all", () => false);
        Record<CatalogEntry[]> theirs = new Records(other, health).Catalog("all", () => false);
        await mine.Write([new("first", true)]);
        await Assert.ThrowsAsync<InconsistentStateException>(() => theirs.Write([]));
        await theirs.Read();
        await theirs.Write([new("second", false)]);
        await Assert.ThrowsAsync<InconsistentStateException>(() => mine.Write([]));
        Assert.Equal([new("second", false)], (await mine.Read())!);
    }

    [Fact]
    public void A_checkpoint_of_version_2_is_written_again_as_it_was()
    {
        var stored = File.ReadAllLines(Workspace.InRepository("tests/format-1/version-2/checkpoints.jsonl"));
        Assert.NotEmpty(stored);
        foreach (var before in stored.Select(line => JsonElement.Parse(line).GetProperty("value")))
        {
            var read = before.Deserialize(StoredForms.Default.Checkpoint)!;
            var isCounting = read.State.TooMany != int.MaxValue;
            var problem = isCounting ? KnownField.Square with { Radius = 0.1 } : KnownField.Square with { Count = 9 };
            var again = Checkpoint.Of(read.Solver, read.Seconds, read.ToRunState(new(problem)));
            var after = JsonSerializer.SerializeToElement(again, StoredForms.Default.Checkpoint);
            Assert.True(JsonElement.DeepEquals(before, after), $"{before} became {after}");
        }
    }

    [Theory]
    [MemberData(nameof(EveryMetric.Names), MemberType = typeof(EveryMetric))]
    public async Task Under_every_metric_a_run_that_is_stored_after_each_step_ends_with_the_same_bits(string metric)
    {
        var plain = EveryMetric.Of(metric);
        var size = new Solver(plain).Measure([new(0.5, 0.5)]).Radius;
        var spaced = plain with { Gap = 0.02 * size, Margin = 0.03 * size };
        await ResumesExactly(spaced with { Count = 7 }, Method.Refined);
        await ResumesExactly(spaced with { Radius = 0.42 * size }, Method.Refined);
        await ResumesExactly(plain with { Cover = true, Count = 4 }, Method.Refined);
    }

    [Fact]
    public async Task A_covering_run_for_a_count_or_among_given_sites_ends_with_the_same_bits_too()
    {
        var covering = KnownField.Square with { Cover = true };
        Point[] sites = [.. Enumerable.Range(1, 40).Select(k => new Point(k * 0.618 % 1, k / 41.0))];
        await ResumesExactly(covering with { Radius = 0.25 }, Method.Refined);
        await ResumesExactly(covering with { Count = 6, SitePoints = sites }, Method.Refined);
    }

    [Fact]
    public async Task A_run_for_demand_for_ellipses_or_for_rows_ends_with_the_same_bits_too()
    {
        var towns = KnownField.Square with
        {
            Demand = new([.. Enumerable.Range(1, 80).Select(k => new Point(k * 0.618 % 1, k / 81.0))]),
            Within = 0.15,
        };
        await ResumesExactly(towns with { Count = 5 }, Method.Refined);
        await ResumesExactly(towns with { Share = 0.8 }, Method.Refined);
        await ResumesExactly(towns with { Count = 3, Speed = Speed.Formula("1 + y") }, Method.Refined);
        var spaced = new Problem(Shape.Polygon([new(0, 0), new(1, 0.1), new(0.7, 0.9), new(0.1, 0.6)]))
        {
            Spacing = 0.25,
            SpacingAcross = 0.17,
        };
        await ResumesExactly(spaced with { Bearing = 30 }, Method.Refined);
        await ResumesExactly(spaced with { Rows = RowPattern.Staggered }, Method.Refined);
    }

    [Fact]
    public async Task A_run_for_a_list_of_sizes_ends_with_the_same_bits_too()
    {
        var listed = new Problem(Shape.LeastCircle)
        {
            Radii = [.. Enumerable.Range(1, 14).Select(radius => radius / 100.0)],
            Gap = 0.01,
        };
        await ResumesExactly(listed, Method.Refined);
        await ResumesExactly(listed with { Container = Shape.LeastStrip(0.5) }, Method.Refined);
        await ResumesExactly(
            listed with
            {
                Container = Shape.Circle(0, 0, 1),
                Holes = [Shape.Rectangle(0, 0, 0.5, 0.2)],
            },
            Method.Refined
        );
        await ResumesExactly(listed with { Radii = [], Count = 9, Radius = 1 }, Method.Refined);
    }

    [Theory]
    [InlineData(Method.Refined)]
    [InlineData(Method.Paper)]
    public Task By_either_method_a_run_that_is_stored_after_each_step_ends_with_the_same_bits(Method method) =>
        ResumesExactly(KnownField.Square with { Count = 30 }, method);

    private async Task ResumesExactly(Problem problem, Method method)
    {
        using var storage = new SqliteStorage(space.Folder);
        var record = new Records(storage, health).Checkpoint("study", 0);
        await record.Read();
        var instance = new Instance(problem);
        var plan = new RunPlan(method, 1, 0);
        var whole = new Run(instance, plan);
        var pieces = new Run(instance, plan);
        whole.Continue(default);
        for (; !pieces.State.Done; pieces = new(instance, plan, (await record.Read())!.ToRunState(instance)))
        {
            pieces.Advance(default);
            await record.Write(Checkpoint.Of(Run.SolverVersion, 0, pieces.State));
        }

        Assert.Equal(whole.State.Best!.Centres, pieces.State.Best!.Centres);
    }

    [Fact]
    public async Task What_is_written_per_result_does_not_grow_and_every_run_is_kept()
    {
        using var storage = new SqliteStorage(space.Folder);
        var store = new StudyStore(new(storage, health), "name", TimeProvider.System);
        await store.Create(
            new("id", "name", "", Method.Paper, 1, default, 1, null, null)
            {
                Limits = new(5000, null, null),
                Open = [],
                Tail = [],
                Cooperation = Cooperation.Standard,
            },
            new("{}", null)
        );
        for (var index = 0; index < 2000; index++)
        {
            store.Ledger!.Finish(new(index, SeededRandom.For(1, index).Next(), 1, "silo", 0, 1), index, [0.5, 0.5]);
            if (index % 20 == 19)
                await store.Commit();
            Assert.InRange(store.Stored!.Head.Tail.Length, 0, Ledger.PageSize + 20);
        }

        Assert.Equal(
            (long)store.Stored!.Head.Elite!.Length,
            Execute("SELECT count(*) FROM records WHERE kind = 'layout'")
        );
        await store.Load();
        List<RunRecord> runs = [];
        while (await store.Runs(runs.Count) is [_, ..] page)
            runs.AddRange(page);
        Assert.Equal(Enumerable.Range(0, 2000), runs.Select(run => (int)run.Index));
        await store.Delete();
        Assert.Equal(0L, Execute("SELECT count(*) FROM records"));
    }

    [Fact]
    public async Task A_study_whose_delete_finds_the_store_full_goes_on_and_can_be_deleted_later()
    {
        using var storage = new SqliteStorage(space.Folder);
        var failing = new FullOnClear(storage);
        var store = new StudyStore(new(failing, health), "name", TimeProvider.System);
        await store.Create(
            new("id", "name", "", Method.Paper, 1, default, 1, null, null)
            {
                Limits = new(5, null, null),
                Open = [],
                Tail = [],
            },
            new("{}", null)
        );
        Assert.Equal(Refusal.StoreFull, (await Assert.ThrowsAsync<InputException>(store.Delete)).Kind);

        store.Ledger!.Finish(new(0, 0.1, 1, "silo", 0, 1));
        await store.Commit();
        Assert.Equal(1, store.Stored!.Head.Finished);
        failing.IsFull = false;
        await store.Delete();
        Assert.Equal(0L, Execute("SELECT count(*) FROM records"));
    }

    [Fact]
    public void A_store_of_a_later_format_is_refused_and_left_as_it_is()
    {
        Execute("CREATE TABLE future (x); PRAGMA user_version = 99");
        var before = File.ReadAllBytes(space["studies.db"]);
        Assert.Contains(
            "format 99",
            Assert.Throws<InputException>(() => new SqliteStorage(space.Folder)).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(before, File.ReadAllBytes(Assert.Single(Directory.GetFileSystemEntries(space.Folder))));
    }

    public void Dispose()
    {
        health.Dispose();
        space.Dispose();
    }

    private object? Execute(string sql)
    {
        using var connection = new SqliteConnection($"Data Source={space["studies.db"]};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }

    private sealed class FullOnClear(IGrainStorage inner) : IGrainStorage
    {
        private const int SqliteFull = 13;

        public bool IsFull { get; set; } = true;

        public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            inner.ReadStateAsync(stateName, grainId, grainState);

        public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            inner.WriteStateAsync(stateName, grainId, grainState);

        public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            IsFull
                ? throw new SqliteException("full", SqliteFull)
                : inner.ClearStateAsync(stateName, grainId, grainState);
    }
}
