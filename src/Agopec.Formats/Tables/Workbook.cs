using System.IO.Compression;
using System.Text;
using Agopec.Formats.Text;
using ExcelDataReader;

namespace Agopec.Formats.Tables;

/// <summary>
/// Reads an Excel workbook. Each sheet is a layer, and a formula has the value that was last saved for it.
/// </summary>
internal static class Workbook
{
    /// <summary>The delimiter of the text that a sheet becomes.</summary>
    public const char Delimiter = '\t';

    public static bool Is(Source file)
    {
        if (file.Head is [0xD0, 0xCF, 0x11, 0xE0, ..])
            return file.Is(".xls") || file.Is(".xlsx");

        return Bundle.IsZip(file.Head)
            && Bundle.Unzip(file).Files.Any(part => part.Name is "xl/workbook.xml" or "xl/workbook.bin");
    }

    /// <summary>The sheets that are shown and have something in them.</summary>
    public static string[] SheetNames(Source file) =>
        Opened(file, book =>
            Sheets(book)
                .Where(_ => book.VisibleState == "visible" && book.RowCount > 0 && book.FieldCount > 0)
                .ToArray()
        );

    /// <summary>A sheet as text, with a line for each of its rows.</summary>
    public static string Sheet(Source file, string? layer)
    {
        var name = Layers.Choose(
            layer is null ? SheetNames(file) : Opened(file, book => Sheets(book).ToArray()),
            layer
        );
        return Opened(file, book =>
        {
            _ = Sheets(book).First(sheet => sheet == name);
            var text = new StringBuilder();
            while (book.Read())
            {
                text.AppendJoin(Delimiter, Enumerable.Range(0, book.FieldCount).Select(column => Cell(book, column)))
                    .Append('\n');
                Limits.Require(text.Length, Limits.FileBytes, "bytes");
            }

            return text.ToString();
        });
    }

    /// <summary>The sheets' names. While one is current, the reader is on that sheet.</summary>
    private static IEnumerable<string> Sheets(IExcelDataReader book)
    {
        do
        {
            yield return book.Name;
        } while (book.NextResult());
    }

    private static string Cell(IExcelDataReader book, int column) =>
        book.GetValue(column) switch
        {
            null => "",
            string text =>
                $"\"{string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
            DateTime date => Invariant($"{date:yyyy-MM-dd'T'HH:mm}"),
            var value => Invariant($"{value}"),
        };

    private static T Opened<T>(Source file, Func<IExcelDataReader, T> read)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            var bytes = file.Bytes();
            if (Bundle.IsZip(file.Head))
            {
                using var parts = new ZipArchive(new MemoryStream(bytes));
                Limits.Require(parts.Entries.Sum(part => (double)part.Length), Limits.UnpackedBytes, "unpacked bytes");
            }

            using var book = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            return read(book);
        }
        catch (Exception fault) when (fault is not (InputException or OutOfMemoryException))
        {
            // The library reports a damaged file with exceptions of many types.
            throw new InputException($"the workbook is damaged, or has a password: {InputFile.Cause(fault)}");
        }
    }
}
