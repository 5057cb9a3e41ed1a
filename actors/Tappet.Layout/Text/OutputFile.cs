using System.Text;

namespace Tappet.Layout.Text;

/// <summary>Writes a command's result whole or not at all: a railway that was cut short might still load.</summary>
internal static class OutputFile
{
    /// <inheritdoc cref="Write(string, byte[], bool)"/>
    public static void Write(string path, string text, bool mayReplace) =>
        Write(path, Encoding.UTF8.GetBytes(text), mayReplace);

    /// <exception cref="UsageException">The file exists and may not be replaced, or cannot be written.</exception>
    public static void Write(string path, byte[] content, bool mayReplace)
    {
        if (string.IsNullOrWhiteSpace(path) || Path.EndsInDirectorySeparator(path) || Directory.Exists(path))
        {
            throw new UsageException($"\"{path}\" is not the name of a file.");
        }

        if (!mayReplace && File.Exists(path))
        {
            throw new UsageException($"{path} already exists. Add --force to replace it.");
        }

        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        if (!Directory.Exists(folder))
        {
            throw new UsageException($"{path} cannot be written, because there is no folder {folder}.");
        }

        // Only a move within one folder is sure to be atomic.
        string draft = Path.Combine(folder, $".tappet-{Path.GetRandomFileName()}");
        try
        {
            File.WriteAllBytes(draft, content);
            File.Move(draft, path, mayReplace);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }

            throw new UsageException(
                $"{path} cannot be written: {failure.Message.Replace(draft, path, StringComparison.Ordinal)}"
            );
        }
    }
}
