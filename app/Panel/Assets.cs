using System.Net;
using Tappet.App.Api;
using Tappet.Diagrams;

namespace Tappet.App.Panel;

/// <summary>The panel's files, which are inside the assembly.</summary>
internal static class Assets
{
    /// <summary>
    /// Only these files can run, nothing can be fetched from elsewhere, and no script can turn a string into markup.
    /// </summary>
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        + "require-trusted-types-for 'script'; trusted-types 'none'";

    private static readonly Dictionary<string, string> Types = new()
    {
        [".css"] = "text/css",
        [".html"] = "text/html",
        [".js"] = "text/javascript",
        [".json"] = "application/json",
        [".svg"] = "image/svg+xml",
    };

    public static async Task ServeAsync(HttpContext http, string name)
    {
        if (name == "diagram.css")
        {
            await AnswerAsync(http, Types[".css"], DiagramSvg.Style);
            return;
        }

        var stream = Types.TryGetValue(Path.GetExtension(name), out string? type)
            ? typeof(Assets).Assembly.GetManifestResourceStream($"assets/{name}")
            : null;
        if (type is null || stream is null)
        {
            await http.FailAsync(HttpStatusCode.NotFound, "the panel has no such file");
            return;
        }

        using var reader = new StreamReader(stream);
        await AnswerAsync(http, type, await reader.ReadToEndAsync());
    }

    public static Task AnswerAsync(HttpContext http, string type, string text)
    {
        http.Response.ContentType = $"{type}; charset=utf-8";
        http.Response.Headers.ContentSecurityPolicy = Policy;
        return http.Response.WriteAsync(text);
    }
}
