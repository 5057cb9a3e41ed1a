using System.Net;
using Tappet.Runtime;

namespace Tappet.App.Api;

/// <summary>
/// Lets a request through only with a user's token: in an Authorization header, or in the cookie that the login page
/// sets. Only hashes of tokens are kept. What a user may then do is for <see cref="Caller"/> to say.
/// </summary>
internal sealed class Login(IReadOnlyDictionary<string, Caller> users)
{
    private const string Cookie = "tappet-token";
    private const string Scheme = "Bearer ";

    /// <summary>Whatever watches a node needs no login to see that it is up.</summary>
    private static readonly string[] Open = ["/healthz", "/readyz", "/livez"];

    /// <summary>Null if the node has no logins, or the path needs none.</summary>
    public static Caller? CallerOf(HttpContext http) => http.Features.Get<Caller>();

    public Task GuardAsync(HttpContext http, RequestDelegate next)
    {
        var request = http.Request;
        if (request.Path == "/login" || request.Path == "/logout")
        {
            return HttpMethods.IsPost(request.Method)
                ? ChangeAsync(http)
                : PageAsync(http, HttpStatusCode.OK, string.Empty);
        }

        var caller = Find(OfferedToken(request));
        http.Features.Set(caller);
        if (caller is not null || Open.Contains(request.Path.Value))
        {
            return next(http);
        }

        http.Response.Headers.WWWAuthenticate = Scheme.Trim();
        return request.Path.StartsWithSegments("/api")
            ? http.FailAsync(
                HttpStatusCode.Unauthorized,
                "this node needs a valid token",
                "Send the header \"Authorization: Bearer TOKEN\", or log in at /login."
            )
            : PageAsync(http, HttpStatusCode.Unauthorized, string.Empty);
    }

    /// <summary>The cookie counts only if there is no Authorization header.</summary>
    private static string? OfferedToken(HttpRequest request)
    {
        string? header = request.Headers.Authorization;
        if (header is null)
        {
            return request.Cookies[Cookie];
        }

        return header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase) ? header[Scheme.Length..] : null;
    }

    private static Task PageAsync(HttpContext http, HttpStatusCode status, string remark)
    {
        http.Response.StatusCode = (int)status;
        http.Response.ContentType = "text/html; charset=utf-8";
        http.Response.Headers.ContentSecurityPolicy = "default-src 'none'; form-action 'self'; frame-ancestors 'none'";
        return http.Response.WriteAsync(
            $"""
            <!doctype html>
            <html lang="en">
            <meta name="viewport" content="width=device-width">
            <meta name="color-scheme" content="dark light">
            <title>Log in to Tappet</title>
            <h1>Log in to Tappet</h1>
            <p role="alert">{remark}</p>
            <form method="post" action="/login">
              <label>Token <input name="token" type="password" autocomplete="current-password" required autofocus></label>
              <button>Log in</button>
              <button formaction="/logout" formnovalidate>Log out</button>
            </form>
            """
        );
    }

    private Caller? Find(string? token) =>
        token is null ? null : users.GetValueOrDefault(UserTokens.Hash(token.Trim()));

    private async Task ChangeAsync(HttpContext http)
    {
        var options = new CookieOptions
        {
            HttpOnly = true,
            Secure = http.Request.IsHttps,
            SameSite = SameSiteMode.Strict,
        };
        if (http.Request.Path == "/logout")
        {
            http.Response.Cookies.Delete(Cookie, options);
            await PageAsync(http, HttpStatusCode.OK, "You are logged out.");
        }
        else if (await TokenAsync(http.Request) is { } token && Find(token) is not null)
        {
            http.Response.Cookies.Append(Cookie, token.Trim(), options);
            http.Response.StatusCode = (int)HttpStatusCode.SeeOther;
            http.Response.Headers.Location = "/";
        }
        else
        {
            await PageAsync(http, HttpStatusCode.Unauthorized, "That is not the token of any user.");
        }

        static async Task<string?> TokenAsync(HttpRequest request)
        {
            try
            {
                return request.HasFormContentType ? (await request.ReadFormAsync())["token"].ToString() : null;
            }
            catch (Exception error) when (error is InvalidDataException or IOException)
            {
                return null;
            }
        }
    }
}
