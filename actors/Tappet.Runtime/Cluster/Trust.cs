using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Tappet.Runtime;

/// <summary>
/// A node's own certificate, and the one authority that it believes. The machine's other authorities count for nothing.
/// </summary>
internal sealed record Trust(X509Certificate2 Own, X509Certificate2Collection Authority)
{
    /// <summary>
    /// What is wrong with a certificate, as the end of a sentence about it, or null if it is good for one of these
    /// hosts.
    /// </summary>
    public string? Objection(X509Certificate2? certificate, IReadOnlyCollection<string> hosts)
    {
        if (certificate is null)
        {
            return "is missing";
        }

        using var chain = new X509Chain
        {
            ChainPolicy =
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
                DisableCertificateDownloads = true,
            },
        };
        chain.ChainPolicy.CustomTrustStore.AddRange(Authority);
        try
        {
            if (!chain.Build(certificate))
            {
                bool isOnlyOutOfDate = chain.ChainStatus.All(status =>
                    status.Status == X509ChainStatusFlags.NotTimeValid
                );
                return isOnlyOutOfDate
                    ? "has expired or is not yet valid"
                    : "is not signed by this cluster's authority";
            }

            bool namesHost = hosts.Any(host =>
                certificate.MatchesHostname(host, allowWildcards: false, allowCommonName: false)
            );
            return namesHost ? null : $"is not for {string.Join(" or ", hosts)}";
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            return $"cannot be checked ({error.Message.TrimEnd('.')})";
        }
    }
}
