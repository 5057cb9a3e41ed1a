using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Tappet.Layout;
using Tappet.Layout.Text;
using Tappet.Proof;

namespace Tappet.App.Cli;

/// <summary>
/// A certificate on disk. Nothing in it is ever believed: it is checked by proving the railway afresh and comparing
/// every byte.
/// </summary>
internal sealed class CertificateFolder(string path, Railway railway)
{
    private const string Format = "tappet-certificate-1";

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private string ManifestFile => Path.Combine(path, "manifest.json");

    private string Data => Hash(Encoding.UTF8.GetBytes(railway.Canonical));

    /// <summary>
    /// Makes the folder, and takes an older certificate out of it so that a run which fails leaves none.
    /// </summary>
    public void Clear() =>
        Guarded(() =>
        {
            _ = new OutputFolder(path);
            if (File.Exists(ManifestFile))
            {
                var old = Read().Files.Select(entry => entry?.File).ToHashSet();
                var listed = Directory.GetFiles(path).Where(file => old.Contains(Path.GetFileName(file)));
                foreach (string file in listed.Where(file => Path.GetExtension(file) is ".cnf" or ".aig"))
                {
                    File.Delete(file);
                }

                File.Delete(ManifestFile);
            }
        });

    /// <summary>The manifest goes last, so a certificate that was cut short has none.</summary>
    public void Write(ConfirmedInvariant proof, Workers workers)
    {
        string manifest = Describe(proof, workers, (file, content) =>
            OutputFile.Write(file, content, mayReplace: true)
        );
        OutputFile.Write(ManifestFile, manifest, mayReplace: true);
    }

    /// <summary>The assumptions that it was made without.</summary>
    /// <exception cref="UsageException">It is not a certificate for this railway's data.</exception>
    public IEnumerable<string> Without()
    {
        var manifest = Read();
        if (manifest.Data != Data)
        {
            throw new UsageException(
                $"The certificate in {path} is for other data ({manifest.Railway}), "
                    + "so it shows nothing about this railway."
            );
        }

        return Verifier.AssumptionsOf(railway).Keys.Except(manifest.Assumptions);
    }

    /// <exception cref="UsageException">It is not what this proof gives.</exception>
    public void Check(ConfirmedInvariant proof, Workers workers) =>
        Guarded(() =>
        {
            // Its title is no part of a railway's data.
            string manifest = Describe(proof, workers, Compare, Read().Railway);
            Compare(ManifestFile, Encoding.UTF8.GetBytes(manifest));
        });

    private static void Compare(string file, byte[] content)
    {
        bool isSame =
            File.Exists(file)
            && new FileInfo(file).Length == content.Length
            && File.ReadAllBytes(file).AsSpan().SequenceEqual(content);
        if (!isSame)
        {
            throw new UsageException(
                $"{file} is not what this railway's proof gives: "
                    + "it is missing or altered, or another version of Tappet wrote it."
            );
        }
    }

    private static string Hash(byte[] content) => Convert.ToHexStringLower(SHA256.HashData(content));

    private string Describe(
        ConfirmedInvariant proof,
        Workers workers,
        Action<string, byte[]> each,
        string? title = null
    )
    {
        var files = workers.Each("building the certificate", new Certificate(proof).Exhibits, exhibit =>
        {
            byte[] content = exhibit.Content();
            each(Path.Combine(path, exhibit.File), content);
            return new Entry(exhibit.File, Hash(content), exhibit.Claim);
        });
        var manifest = new Manifest(
            Format,
            title ?? railway.Name,
            Data,
            [.. proof.Invariant.Assumptions],
            [.. proof.Results.Select(induction => induction.Property.Name)],
            files
        );
        return JsonSerializer.Serialize(manifest, Json) + "\n";
    }

    private Manifest Read()
    {
        Manifest? manifest = null;
        Guarded(() => manifest = JsonSerializer.Deserialize<Manifest>(File.ReadAllBytes(ManifestFile), Json));
        return manifest is { Format: Format }
            ? manifest
            : throw new UsageException($"{ManifestFile} is not the manifest of a Tappet certificate.");
    }

    private void Guarded(Action action)
    {
        try
        {
            action();
        }
        catch (JsonException)
        {
            throw new UsageException($"{ManifestFile} is not the manifest of a Tappet certificate.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"The certificate in {path} cannot be used: {failure.Message}");
        }
    }

    /// <param name="Data">The SHA-256 of the railway's data in its canonical form.</param>
    private sealed record Manifest(
        string Format,
        string Railway,
        string Data,
        string[] Assumptions,
        string[] Properties,
        Entry[] Files
    );

    private sealed record Entry(string File, string Sha256, string Claim);
}
