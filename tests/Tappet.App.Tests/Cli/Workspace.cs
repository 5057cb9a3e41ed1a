namespace Tappet.App.Tests.Cli;

/// <summary>A temporary folder that holds what <c>tappet init</c> writes.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public string this[string name] => Path.Combine(folder.FullName, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>The path of the starter railway, with one piece of its text replaced.</summary>
    public async Task<string> StarterAsync(string name, string old = "Terminus", string now = "Terminus")
    {
        await CliRun.TappetAsync("init", folder.FullName, "--force");
        string text = await File.ReadAllTextAsync(this["railway.conf"]);
        Assert.Contains(old, text);
        return Write(name, text.Replace(old, now));
    }

    public void Dispose() => folder.Delete(recursive: true);
}
