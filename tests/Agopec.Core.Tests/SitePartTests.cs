using Agopec.Core.Problems;
using Agopec.Core.Questions;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Sites;

namespace Agopec.Core.Tests;

/// <summary>The parts that choose among sites at constant speed, each against a check of all pairs.</summary>
public class SitePartTests
{
    private const double Radius = 0.11;

    private static readonly Domain Land = new Instance(
        new(Shape.Rectangle(0, 0, 2, 1)) { Holes = [Shape.Circle(0.7, 0.5, 0.2)], Radius = Radius }
    ).Domain;

    private static readonly SiteSet Sites = new(Land, Radius);

    [Fact]
    public void Every_site_has_room_for_a_circle_and_every_such_place_has_a_site_near_it()
    {
        Assert.All(Sites.Places, site => Assert.True(Land.Region.Boundary.Depth(site).Depth >= Radius * (1 - 1e-9)));
        var random = new SeededRandom(1);
        var roomy = Enumerable
            .Range(0, 300)
            .Select(_ => Land.RandomPoint(random))
            .Where(place => Land.Region.Boundary.Distance(place) >= Radius)
            .ToList();
        Assert.NotEmpty(roomy);
        Assert.All(roomy, place => Assert.True(Sites.Places.Min(site => (site - place).Length) < Radius / 2));
    }

    [Fact]
    public void An_occupancy_finds_the_neighbours_that_are_left_after_any_additions_and_removals()
    {
        var occupancy = new Occupancy(Land, 2 * Radius, expected: 4);
        var random = new SeededRandom(2);
        Dictionary<int, Point> present = [];
        List<int> found = [];
        for (var step = 0; step < 400; step++)
        {
            var place = Land.RandomPoint(random);
            occupancy.Near(place, 0.3, found);
            Assert.Equal(
                present.Where(each => (each.Value - place).Length <= 0.3).Select(each => each.Key).Order(),
                found.Order()
            );
            Assert.Equal(
                present.Values.Any(centre => (centre - place).Length < 2 * Radius),
                occupancy.Crowding(place) > 0
            );
            if (found is [var slot, ..] && random.Chance(0.6))
            {
                occupancy.Remove(slot);
                present.Remove(slot);
            }
            else
            {
                present[occupancy.Add(place)] = place;
            }
        }
        Assert.Equal(present.Count, occupancy.Count);
    }

    [Fact]
    public void The_lattice_gas_keeps_its_spacing_and_leaves_no_site_free()
    {
        Point[] chosen = [.. new LatticeGas(Land, Sites, 2 * Radius).Anneal(100_000, new(3), default).Chosen];
        AssertApart(chosen);
        Assert.All(Sites.Places, site =>
            Assert.Contains(chosen, centre => (centre - site).Length < 2 * Radius * (1 + 1e-9))
        );
    }

    [Fact]
    public void The_filler_makes_room_for_more_than_sites_taken_at_random_and_stays_a_packing()
    {
        var random = new SeededRandom(4);
        var filler = new Filler(new PlaneSprings(Land, Land.Region.Boundary), Radius, leeway: 1, expected: 30);
        foreach (var site in Sites.Places.OrderBy(_ => random.Next()))
            filler.TryPlace(site);
        var before = filler.Occupancy.Count;
        for (var move = 0; move < 200; move++)
            filler.Move(Sites, random, default);

        Assert.True(filler.Occupancy.Count > before);
        AssertApart(filler.Occupancy.Centres);
        Assert.All(filler.Occupancy.Centres, centre =>
            Assert.True(Land.Region.Boundary.Depth(centre).Depth >= Radius * (1 - 1e-9))
        );
    }

    private static void AssertApart(Point[] centres)
    {
        foreach (var (one, centre) in centres.Index())
            Assert.All(centres[..one], other => Assert.True((centre - other).Length >= 2 * Radius * (1 - 1e-9)));
    }
}
