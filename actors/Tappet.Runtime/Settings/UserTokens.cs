using System.Security.Cryptography;
using System.Text;

namespace Tappet.Runtime;

/// <summary>Settings hold only the hash of each user's token.</summary>
internal static class UserTokens
{
    public static string Hash(string token) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(token)));
}
