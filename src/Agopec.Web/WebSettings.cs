using System.Net;

namespace Agopec.Web;

/// <summary>Where the web page and the API listen, and the token that they ask for.</summary>
internal sealed class WebSettings
{
    /// <summary>The fewest characters in a token.</summary>
    private const int ShortestToken = 16;

    /// <exception cref="InputException">The address is malformed, or open to other machines with no token.</exception>
    public WebSettings(Settings settings, string address)
    {
        var text = address.All(char.IsAsciiDigit)
            ? $"127.0.0.1:{address}"
            : address.Replace("localhost:", "127.0.0.1:", StringComparison.OrdinalIgnoreCase);
        EndPoint =
            IPEndPoint.TryParse(text, out var parsed) && text.EndsWith($":{parsed.Port}", StringComparison.Ordinal)
                ? parsed
                : throw settings.Fault("http", "expected an IP address and a port, such as 127.0.0.1:8080");
        Token = settings.Secret("httpToken");
        if (Token is null && !IPAddress.IsLoopback(EndPoint.Address))
        {
            throw settings.Fault(
                "http",
                $"{EndPoint.Address} can be reached from other machines, so it needs a token: set AGOPEC_HTTP_TOKEN, or httpToken in the cluster file"
            );
        }
        if (Token?.Length < ShortestToken)
            throw settings.Fault("httpToken", $"a token has at least {ShortestToken} characters");
    }

    public IPEndPoint EndPoint { get; }

    public string? Token { get; }
}
