namespace Tappet.Layout.Text;

/// <summary>Where a report goes, and whether it is wanted as text or as JSON.</summary>
internal interface IReportOutput
{
    bool WantsJson { get; }

    TextWriter Out { get; }

    void WriteJson(object result);
}
