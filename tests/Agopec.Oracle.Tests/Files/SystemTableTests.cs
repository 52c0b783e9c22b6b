using Agopec.Formats.Systems;
using GeographicLib;
using Xunit.Abstractions;

namespace Agopec.Oracle.Tests.Files;

/// <summary>The table of coordinate systems, held against PROJ. The long form goes through all of it.</summary>
public sealed class SystemTableTests(ITestOutputHelper output)
{
    /// <summary>In metres. Datums that lie within two metres of each other are taken as the same.</summary>
    private const double Accuracy = 2.5;

    /// <summary>Thirty times this is more than the table holds.</summary>
    private const int Systems = 160;

    [FactWith(Needs.Gdal)]
    public void What_is_converted_without_gdal_lies_where_proj_puts_it_in_both_dialects()
    {
        List<string> faults = [];
        var (tried, converted) = (0, 0);

        var level = EpsgTable.Systems().Where(row => !row.Wkt.StartsWith("VERT", StringComparison.Ordinal));
        foreach (var (code, _) in Draws.Some(level, Systems))
        {
            var listed = CoordinateSystem.FromCode(code);
            using var proj = new Proj(listed.Text!);
            var dice = new Random(code);
            var place = proj.Place(dice.Between(0.1, 0.9), dice.Between(0.1, 0.9));
            if (!proj.DatumHolds(place) || proj.From(place) is not { } projected)
                continue;
            foreach (var system in proj.EsriWkt is { } esri ? [listed, CoordinateSystem.Parse(esri)] : new[] { listed })
            {
                tried++;
                var conversion = new Conversion(system, CoordinateSystem.Wgs84);
                if (conversion.WithoutGdal([new(projected.Real, projected.Imaginary)]) is not [var found])
                    continue;
                converted++;
                Geodesic.WGS84.Inverse(place.Imaginary, place.Real, found.Y, found.X, out double off);
                if (
                    !(off <= Accuracy)
                    && !conversion.Doubts.Any(doubt => doubt.StartsWith("no shift", StringComparison.Ordinal))
                )
                    faults.Add(
                        Invariant(
                            $"{listed.Text} as '{system.Name}' ({system.Terms?.Method}) is {off:G3} m off at {place}"
                        )
                    );
            }
        }

        output.WriteLine($"{converted} of {tried} conversions need no GDAL");
        Assert.True(faults.Count == 0, $"{faults.Count} of {converted} are wrong\n{string.Join('\n', faults)}");
        Assert.InRange(converted, 0.6 * tried, tried);
    }

    [FactWith(Needs.Gdal)]
    public void A_system_in_esris_words_is_the_same_as_by_its_code_and_differs_from_its_neighbour()
    {
        int[] codes = [27700, 3405, 2056, 28992, 5514, 31467, 26717, 2263, 3857, 3994, 25832, 32632, 4277, 4326];
        var spelt = Array.ConvertAll(codes, code =>
        {
            using var proj = new Proj($"EPSG:{code}");
            return CoordinateSystem.Parse(proj.EsriWkt!);
        });
        Assert.All(codes, code =>
            Assert.Equal([code], codes.Where((_, k) => spelt[k].IsSameAs(CoordinateSystem.FromCode(code))))
        );
    }
}
