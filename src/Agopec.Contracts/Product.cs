namespace Agopec.Contracts;

internal static class Product
{
    /// <summary>
    /// The newest version of a study's stored forms that can be read. docs/formats.md says what a change to it must
    /// come with.
    /// </summary>
    public const int StoreFormat = 3;

    /// <summary>The version of a store, and of each record, until it holds a question that needs a newer one.</summary>
    public const int FirstStoreFormat = 1;

    /// <summary>The name under which a silo publishes its figures, and the web server finds them.</summary>
    public const string MeterName = "Agopec";

    public static string Version { get; } = typeof(Product).Assembly.GetName().Version!.ToString(3);

    public static void RequireStoreFormat(long format, string? place)
    {
        if (format > StoreFormat)
        {
            throw new InputException(
                $"the store is in format {format}, but agopec {Version} reads up to format {StoreFormat}; "
                    + "use a newer agopec. Nothing was changed",
                place
            );
        }
    }
}
