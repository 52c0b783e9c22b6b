using Agopec.Core.Covering;
using Agopec.Core.Covering.Polishing;
using Agopec.Core.Covering.Samples;
using Agopec.Core.Covering.Soft;
using Agopec.Core.Questions;
using Agopec.Core.Regions;

namespace Agopec.Core.Tests;

/// <summary>The parts of a covering's search, each against a plain computation of what it should give.</summary>
public class CoveringPartTests
{
    private static readonly Problem Yard = new(Shape.Rectangle(0, 0, 3, 2))
    {
        Holes = [Shape.Rectangle(1, 0.5, 1.5, 1)],
        Cover = true,
        Count = 9,
    };

    [Theory]
    [InlineData(0.5, Math.PI / 4)]
    [InlineData(5, 4)]
    public void A_ring_in_a_disc_has_the_area_of_the_smaller(double radius, double area)
    {
        var ring = new ClippedRing();
        ring.Load([new(-1, -1), new(1, -1), new(1, 1), new(-1, 1)], default);
        Assert.Equal(area, ring.InDisc(radius).Area, 1e-12);
    }

    [Fact]
    public void A_clipped_ring_leaves_a_circular_segment_out()
    {
        var ring = new ClippedRing();
        ring.Load([new(-2, -2), new(2, -2), new(2, 2), new(-2, 2)], default);
        ring.Clip(new(1, 0), 0.5);
        var part = ring.InDisc(1);
        var angle = 2 * Math.Acos(0.5);
        Assert.Equal(Math.PI - (angle - Math.Sin(angle)) / 2, part.Area, 1e-12);
        Assert.Equal(Math.Tau - angle, part.ArcLength, 1e-12);
    }

    [Fact]
    public void The_gradient_of_the_uncovered_area_is_that_of_its_value()
    {
        var domain = new Instance(Yard).Domain;
        var energy = new UncoveredArea(domain, unit: 0.5) { Pressure = 0.2 };
        Gradients.AssertMatch(energy, RandomCentres(new Instance(Yard), 9, seed: 3), extent: 0.5);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(40)]
    [InlineData(301)]
    public void A_honeycomb_has_exactly_the_count(int count)
    {
        var honeycombs = new Honeycombs(new Instance(Yard).Domain);
        var random = new SeededRandom(1);
        Assert.Equal(count, honeycombs.Draw(count, random).Distinct().Count());
        Assert.Equal(count, honeycombs.Draw(count, random, regular: true).Distinct().Count());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_greatest_peak_is_the_verified_radius_and_the_polish_lowers_it(ulong seed)
    {
        var instance = new Instance(Yard);
        var centres = Greedy(instance, 9, seed);
        var finder = instance.CoverModel.Peaks(9);
        var before = RadiusOf(instance, centres);
        Assert.Equal(before, finder.Find(centres, 0.6, [], default).Max(peak => peak.Time), 1e-9);

        var polisher = new CoverPolisher(instance.Domain, finder);
        var round = polisher.Improve(new(centres, Damping: CoverPolisher.FirstDamping), before, [], 30, default);
        Assert.Equal(RadiusOf(instance, round.Polish.Centres), round.RadiusAfter, 1e-9);
        Assert.True(round.RadiusAfter < 0.95 * before, $"{before} became {round.RadiusAfter}");
    }

    /// <summary>Gonzalez's theorem. The best covering of a square by four has a quarter of its diagonal.</summary>
    [Fact]
    public void The_greedy_covering_is_within_twice_the_best()
    {
        var instance = new Instance(KnownField.Square with { Cover = true, Count = 4 });
        for (var seed = 0ul; seed < 5; seed++)
            Assert.InRange(RadiusOf(instance, Greedy(instance, 4, seed)), Math.Sqrt(2) / 4, Math.Sqrt(2) / 2 + 0.02);
    }

    [Fact]
    public void Swaps_find_a_set_cover_whenever_trying_every_choice_does()
    {
        const int sites = 12;
        var random = new SeededRandom(5);
        var outcomes = new HashSet<bool>();
        for (var scene = 0; scene < 40; scene++)
        {
            int[][] rows =
            [
                .. Enumerable
                    .Range(0, 14)
                    .Select(_ => Enumerable.Range(0, sites).OrderBy(_ => random.Next()).Take(3).ToArray()),
            ];
            var table = rows.Select(row => new CoverRow(row, [0, 0, 0], float.PositiveInfinity));
            var found = new SwapSearch(table, sites, [0, 1, 2, 3], time: 1).Solve(200_000, random, default);
            var exists = Enumerable
                .Range(0, 1 << sites)
                .Any(set => int.PopCount(set) == 4 && rows.All(row => row.Any(site => (set >> site & 1) == 1)));
            Assert.Equal(exists, found is not null);
            Assert.True(found is null || rows.All(row => row.Intersect(found).Any()));
            outcomes.Add(exists);
        }
        Assert.Equal(2, outcomes.Count);
    }

    [Fact]
    public void The_service_areas_share_the_region_out_by_the_nearest_centre()
    {
        var instance = new Instance(KnownField.Square with { Cover = true, Count = 6 });
        var centres = RandomCentres(instance, 6, seed: 8);
        var areas = ServiceAreas.Of(instance.Metric, centres);
        Assert.Equal(1, areas.Sum(area => area.Area), 1e-9);
        foreach (var (own, area) in centres.Zip(areas))
            Assert.All(area.Parts().Single().Rings()[0], corner =>
                Assert.Equal(centres.Min(centre => (centre - corner).Length), (own - corner).Length, 1e-9)
            );
    }

    private static Point[] RandomCentres(Instance instance, int count, ulong seed)
    {
        var random = new SeededRandom(seed);
        return [.. Enumerable.Range(0, count).Select(_ => instance.Domain.RandomPoint(random))];
    }

    private static Point[] Greedy(Instance instance, int count, ulong seed)
    {
        var greedy = instance.CoverModel.Greedy(count, new(seed));
        greedy.Grow(count, 0, default);
        return [.. greedy.Centres];
    }

    private static double RadiusOf(Instance instance, Point[] charted) =>
        instance.NewVerifier().Value(Array.ConvertAll(charted, instance.Domain.Chart.ToWorld));
}
