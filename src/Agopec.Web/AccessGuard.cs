using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Agopec.Web;

/// <summary>Keeps other sites and other people out, and turns every refusal into problem details.</summary>
internal sealed class AccessGuard(string? token)
{
    private const string Cookie = "agopec-session";

    /// <summary>The cookie holds a digest, so that the token itself is not kept in the browser.</summary>
    private string Session => StudyName.Digest($"session {token}");

    public async Task Guard(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy =
            "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'self'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-cache";
        try
        {
            await (Refuse(context.Request)?.ExecuteAsync(context) ?? next(context));
        }
        catch (Exception fault) when (!context.Response.HasStarted && Describe(fault) is { } problem)
        {
            await problem.ExecuteAsync(context);
        }
        catch (OperationCanceledException) when (context.RequestAborted.IsCancellationRequested)
        {
            // The viewer has gone.
        }
    }

    /// <summary>
    /// Lets a browser that has shown the token go on without it: event streams and downloads cannot carry a header.
    /// </summary>
    public IResult SignIn(HttpContext context)
    {
        context.Response.Cookies.Append(Cookie, Session, new() { HttpOnly = true, SameSite = SameSiteMode.Strict });
        return Results.NoContent();
    }

    private static IResult? Describe(Exception fault) =>
        fault switch
        {
            InputException refused => Results.Problem(
                refused.Message,
                statusCode: refused.Kind switch
                {
                    Refusal.Missing => 404,
                    Refusal.Conflict => 409,
                    _ => 400,
                },
                extensions: new Dictionary<string, object?>
                {
                    ["field"] = refused.Place?.Split(':')[0],
                    ["cause"] = refused.Cause,
                    ["place"] = refused.Place,
                }
            ),
            ClusterUnavailableException => Results.Problem(fault.Message, statusCode: 503),
            BadHttpRequestException bad => Results.Problem(bad.Message, statusCode: bad.StatusCode),
            _ => null,
        };

    private static bool Same(string? given, string wanted) =>
        given is not null && CryptographicOperations.FixedTimeEquals(Hash(given), Hash(wanted));

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private IResult? Refuse(HttpRequest request)
    {
        // With no token, a name that is not this machine's own means that someone has pointed their domain at it.
        var host = request.Host.Host;
        var isOwnHost =
            host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
        if (token is null && !isOwnHost)
            return Results.Problem("this server answers only to localhost and loopback addresses", statusCode: 403);
        var open =
            request.Path == "/"
            || request.Path == "/healthz"
            || request.Path.StartsWithSegments("/assets", StringComparison.Ordinal);
        var foreign =
            request.Headers.Origin is [var origin]
            && !(
                Uri.TryCreate(origin, UriKind.Absolute, out var site)
                && site.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)
            );
        var fromAnotherSite = request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"];
        if (foreign || request.Headers.Origin.Count > 1 || (!open && fromAnotherSite))
            return Results.Problem("requests from other sites are refused", statusCode: 403);
        var signedIn = Same(request.Headers.Authorization, $"Bearer {token}") || Same(request.Cookies[Cookie], Session);
        if (token is null || open || signedIn)
            return null;
        request.HttpContext.Response.Headers.WWWAuthenticate = "Bearer";
        return Results.Problem("send the server's token as 'Authorization: Bearer <token>'", statusCode: 401);
    }
}
