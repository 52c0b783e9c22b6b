using System.Text;
using Agopec.Core.Questions;
using Agopec.Formats.Answers;
using Agopec.Formats.Exports;

namespace Agopec.Formats.Tests;

public class ColumnTests
{
    [Theory]
    [InlineData("csv", true)]
    [InlineData("geojson", true)]
    [InlineData("gpkg", true)]
    [InlineData("shp", true)]
    [InlineData("kml", true)]
    [InlineData("gpx", false)]
    [InlineData("dxf", false)]
    public void A_centre_takes_its_name_and_its_further_columns_into_each_format_with_room(
        string format,
        bool hasColumns
    )
    {
        var problem = new Problem(Shape.Rectangle(9, 50, 9.1, 50.1)) { Crs = Crs.Wgs84, Count = 2 };
        var inPlane = problem with { Crs = Crs.Plane };
        problem = format == "dxf" ? inPlane : problem;
        var result = new Result(problem, new Solver(problem).Measure([new(9.03, 50.03), new(9.07, 50.07)]));
        var export = new Export(result, new(() => new Instance(problem)), new());
        var centres = export.Content.Centres with
        {
            Names = ["North well", "South well"],
            Further = [new TextColumn("owner", row => $"Parish {row}"), new NumberColumn("depth", row => 12.5 + row)],
        };

        var files = ExportFormat
            .For($"a.{format}")
            .Files(export with { Content = export.Content with { Centres = centres } });
        var written = string.Concat(files.Select(file => Encoding.Latin1.GetString(file.Bytes ?? [])));
        Assert.Contains("South well", written, StringComparison.Ordinal);
        Assert.Equal(hasColumns, written.Contains("Parish 1", StringComparison.Ordinal));
        Assert.Equal(hasColumns, written.Contains("depth", StringComparison.Ordinal));
    }
}
