using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Agopec.Silo.Web;

/// <summary>Keeps other sites and other people out, and turns every refusal into problem details.</summary>
internal sealed class Gatekeeper(string? token)
{
    private const string Cookie = "agopec-session";

    /// <summary>The cookie holds a digest, so that the token itself is not kept in the browser.</summary>
    private string Session => StudyName.Digest($"session {token}");

    public async Task Guard(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy =
            "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'self'";
        (headers.XContentTypeOptions, headers.CacheControl) = ("nosniff", "no-cache");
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

    /// <summary>Lets a browser that has shown the token go on without it: event streams and downloads cannot carry a header.</summary>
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
        if (
            token is null
            && !host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            && !(IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address))
        )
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
        if (
            foreign
            || request.Headers.Origin.Count > 1
            || (!open && request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"])
        )
            return Results.Problem("requests from other sites are refused", statusCode: 403);
        if (
            token is null
            || open
            || Same(request.Headers.Authorization, $"Bearer {token}")
            || Same(request.Cookies[Cookie], Session)
        )
            return null;
        request.HttpContext.Response.Headers.WWWAuthenticate = "Bearer";
        return Results.Problem("send the server's token as 'Authorization: Bearer <token>'", statusCode: 401);
    }
}
