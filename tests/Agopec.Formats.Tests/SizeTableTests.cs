using Agopec.Formats.Text;

namespace Agopec.Formats.Tests;

/// <summary>Lists of sizes, as spreadsheets save them and as people type them.</summary>
public sealed class SizeTableTests : IDisposable
{
    private readonly Workspace space = new();

    [Theory]
    [InlineData("name,diameter (mm),count\nfeeder,12.5,2\ndata,8,1\n")]
    [InlineData(
        "Cable diameters\r\n\r\nName;Outer Diameter [mm];Bend radius;Qty\r\nfeeder;12,5;90;2\r\n;;;\r\ndata;8;60;1\r\nTotal;;;3\r\n"
    )]
    [InlineData("sep=;\nQty;Ø;Label\n2;12,5 mm;feeder\n1;0,8cm;data\n")]
    [InlineData("name\tradius_mm\tpcs\nfeeder\t6.25\t2\nspare\t3\t0\ndata\t4\t1")]
    [InlineData("name,diameter,count\n,mm,\n\"feeder\",\"12,5\",2\ndata,8,1")]
    [InlineData(
        "| name | diameter | unit |\n|---|---|---|\n| feeder | 12.5 | mm |\n| feeder | 1.25 | cm |\n| data | 8 | mm |"
    )]
    [InlineData("name    diameter (mm)  count\nfeeder  12.5           2\ndata    8              1")]
    public void A_table_gives_the_same_circles_however_it_was_saved(string table)
    {
        var problem = Loaded("sizes", table);
        Assert.Equal([6.25, 6.25, 4], problem.Radii);
        Assert.Equal(["feeder", "feeder", "data"], problem.Names);
    }

    [Theory]
    [InlineData("diameters", "12,5\n8", "decimal comma")]
    [InlineData("sizes", "size,count\n12,2", "radii or diameters")]
    [InlineData("sizes", "12\n8", "radii or diameters")]
    [InlineData("radii", "diameter\n12", "is not the radius")]
    [InlineData("sizes", "radius,diameter\n1,2", "cannot tell")]
    [InlineData("sizes", "inner diameter,count\n1,2", "cannot tell")]
    [InlineData("sizes", "diameter,count\n12,2\n,3", "line 3: the size is missing")]
    [InlineData("sizes", "diameter,count\n12,5,2", "more cells")]
    [InlineData("sizes", "diameter;count\n1,200;2", "ambiguous")]
    [InlineData("sizes", "diameter (AWG)\n12", "no unit of length")]
    [InlineData("sizes", "diameter\n12mm\n8", "some sizes have a unit")]
    [InlineData("sizes", "diameter,count\n12,1.5", "whole number")]
    public void What_is_in_doubt_is_refused(string key, string table, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => Loaded(key, table)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("diameters", "12.5\n8")]
    [InlineData("diameters", "size\n12,5\n8")]
    [InlineData("radii", "6.25;1\n4;1")]
    public void The_key_may_say_what_the_table_does_not(string key, string table) =>
        Assert.Equal([6.25, 4], Loaded(key, table).Radii);

    [Theory]
    [InlineData("2x1/2in, 2 1/2in", new[] { 0.25, 0.25, 1.25 })]
    [InlineData("12,5; 2×Ø8", new[] { 6.25, 4, 4 })]
    [InlineData("12,5mm", null)]
    [InlineData("0,5", null)]
    [InlineData("1,000", null)]
    [InlineData("3x", null)]
    public void A_typed_list_is_read_or_refused(string text, double[]? radii)
    {
        if (radii is null)
            Assert.Throws<InputException>(() => SizeList.Parse(text, SizeKind.Diameter));
        else
            Assert.Equal(
                radii,
                SizeList
                    .Parse(text, SizeKind.Diameter)
                    .SelectMany(entry => Enumerable.Repeat(entry.Radius.Value, (int)entry.Count))
            );
    }

    public void Dispose() => space.Dispose();

    private Problem Loaded(string key, string table)
    {
        space.Write("table.csv", table);
        return ProblemFile.Load(
            space.Write(
                "problem.json",
                $$"""{"container": {"least": "circle"}, "unit": "mm", "{{key}}": {"file": "table.csv"} }"""
            )
        );
    }
}
