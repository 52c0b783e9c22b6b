using Agopec.Core.Metrics;
using Agopec.Core.Questions;
using Agopec.Core.Runs;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Tests;

public class EliteTests
{
    private const int Runs = 700;
    private static readonly Cooperation Rule = Cooperation.Standard;

    [Fact]
    public void What_a_run_builds_on_depends_neither_on_the_order_in_which_runs_end_nor_on_pruning()
    {
        var unpruned = new Elite(Rule, []);
        List<string> expected = [];
        for (var index = 0; index < Runs; index++)
        {
            var inherited = unpruned.For(1, index);
            expected.Add(Text(inherited));
            unpruned.Add(Outcome(index, inherited));
        }

        Gen.Long.Holds(
            seed =>
            {
                var random = new SeededRandom((ulong)seed);
                var elite = new Elite(Rule, []);
                var open = Enumerable.Range(0, Runs).ToList();
                while (open.Count > 0)
                {
                    var ready = open.Take(150)
                        .Where(index => Rule.IsFresh(index) || Rule.Horizon(index) <= open[0])
                        .ToList();
                    var next = ready[random.Below(ready.Count)];
                    var inherited = elite.For(1, next);
                    Assert.Equal(expected[next], Text(inherited));
                    elite.Add(Outcome(next, inherited));
                    open.Remove(next);
                    elite.Prune(open.FirstOrDefault(Runs));
                }
                Assert.InRange(elite.Members.Count, 2, 60);
            },
            count: 5
        );

        static string Text(InheritancePlan inherited) =>
            $"{inherited with { Parents = [] }} {string.Join(',', inherited.Parents)}";

        static Member Outcome(long index, InheritancePlan inherited) =>
            new(
                index,
                inherited.Family,
                new(600, Math.Max(inherited.CutoffMerit, 1) + SeededRandom.For(7, index).Between(-1, 0.3) / 100)
            );
    }

    [Theory]
    [InlineData((int)InheritanceKind.Revisit)]
    [InlineData((int)InheritanceKind.Splice)]
    [InlineData((int)InheritanceKind.Regrow)]
    [InlineData((int)InheritanceKind.Polish)]
    [InlineData((int)InheritanceKind.Symmetric)]
    public void A_run_of_each_descent_is_a_fair_packing_and_can_be_taken_up_after_every_step(int kind)
    {
        var problem = new Problem(Shape.Circle(0, 0, 1)) { Holes = [Shape.Circle(0, 0, 0.1)], Count = 60 };
        var parent = new Solver(problem).Run(1);
        Point[][] parents =
            kind == (int)InheritanceKind.Symmetric
                ? []
                :
                [
                    [.. parent.Centers],
                ];
        var plan = new RunPlan(Method.Refined, 1, 5)
        {
            Inheritance = new((InheritanceKind)kind, parents, parent.Radius, parent.Radius),
        };
        var instance = new Instance(problem);
        var whole = new Run(instance, plan);
        var pieces = new Run(instance, plan);
        whole.Continue(default);
        for (; !pieces.State.Done; pieces = new(instance, plan, pieces.State))
            pieces.Advance(default);
        Assert.Equal(whole.State.Best!.Centres, pieces.State.Best!.Centres);
        Assert.Equal(1, whole.State.Best.Measured / parent.Radius, 0.02);
    }

    [Fact]
    public void Symmetries_are_those_of_the_region_and_the_speed_together()
    {
        Assert.Equal(6, Metric.For(KnownField.Square).Domain.Symmetries.All.Length);
        Assert.True(Metric.For(KnownField.All["sphere"].Problem).Domain.Symmetries.IsRound);
        Assert.True(Assert.Single(Metric.For(KnownField.All["linear"].Problem).Domain.Symmetries.All).Map.Mirrors);
    }

    [Fact]
    public void A_symmetric_run_keeps_its_symmetry_through_the_hops_at_its_first_pressure()
    {
        var instance = new Instance(new(Shape.Circle(0, 0, 1)) { Count = 37 });
        var run = new Run(
            instance,
            new(Method.Refined, 1, 5) { Inheritance = new(InheritanceKind.Symmetric, [], 0, 0) }
        );
        while ((run.State.Progress as PackingState)?.Stage != Stage.Hop)
            run.Advance(default);

        var start = (PackingState)run.State.Progress!;
        var compressor = new Compressor(instance.Metric.Springs(37), 37, 1, instance.Metric.Tuning);
        compressor.Begin(start);
        var map = instance.Domain.Symmetries.All[start.Compression.Orbits!.Symmetry].Map;
        var random = new SeededRandom(1);
        var hopped = Enumerable.Range(0, 21).Select(_ => compressor.Hopping.Hop(start.Leader!, 1e9, random, default));
        double[] asymmetries =
        [
            .. hopped
                .Where(layout => !ReferenceEquals(layout, start.Leader))
                .Select(layout => layout.Centres.Max(own => layout.Centres.Min(other => (map.Of(own) - other).Length)))
                .Order(),
        ];

        // A layout that is unstable may lose its symmetry as it relaxes, so the median is judged.
        Assert.InRange(asymmetries.Length, 10, 21);
        Assert.InRange(asymmetries[asymmetries.Length / 2], 0, 1e-4);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_grain_grows_from_a_corner_block_with_no_fault(bool alongFirstWall)
    {
        var block = new CornerBlock(new(3, 1), new(0.6, 0.8), Rows: 3);
        Point[] square = [.. block.Sites()];
        Point[] grain = [.. block.Grain(alongFirstWall, steps: 8)];
        var ways = square.SelectMany(inBlock => grain.Select(inGrain => (inBlock - inGrain).Length)).ToList();
        Assert.Equal(16, square.Length);
        Assert.Equal(1, ways.Min(), 1e-12);

        // Each of the side's four circles touches two of the grain, but for the one at the wall.
        Assert.Equal(7, ways.Count(length => length < 1 + 1e-9));
        Assert.All(grain, own =>
            Assert.Equal(1, grain.Where(other => other != own).Min(other => (own - other).Length), 1e-12)
        );
    }

    [Fact]
    public void The_band_matrix_solves_what_it_was_given()
    {
        Gen.Int[0, 70]
            .Array[1, 150]
            .Holds(
                widths =>
                {
                    var size = widths.Length;
                    int[] first = [.. widths.Select((width, row) => Math.Max(0, row - width)), 0];
                    var matrix = new BorderedBandMatrix();
                    matrix.Shape(first);
                    matrix.Clear();
                    var random = new SeededRandom(1);
                    double[] wanted = [.. first.Select(_ => random.Between(-1, 1))];
                    var values = new double[size + 1];
                    for (var row = 0; row <= size; row++)
                    {
                        for (var column = first[row]; column <= row; column++)
                        {
                            matrix[row, column] = column == row ? 400 : random.Between(-1, 1);
                            values[row] += matrix[row, column] * wanted[column];
                            values[column] += column == row ? 0 : matrix[row, column] * wanted[row];
                        }
                    }
                    matrix.Factor(default);
                    matrix.Solve(values);
                    Assert.All(values.Zip(wanted), each => Assert.Equal(each.Second, each.First, 1e-12));
                },
                count: 30
            );
    }
}
