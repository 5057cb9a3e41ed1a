using Akka.Configuration;
using Akka.Dispatch;

namespace Tappet.Runtime;

/// <summary>
/// Runs an actor on the thread that sends to it. In virtual time the sender would only wait, and waking a thread costs
/// far more than a step.
/// </summary>
internal sealed class InlineDispatcher(MessageDispatcherConfigurator configurator) : MessageDispatcher(configurator)
{
    public const string Name = "tappet.inline";

    protected override void ExecuteTask(IRunnable run) => run.Run();

    protected override void Shutdown()
    {
        // It has no threads to end.
    }

    internal sealed class Factory : MessageDispatcherConfigurator
    {
        private readonly InlineDispatcher dispatcher;

        public Factory(Config config, IDispatcherPrerequisites prerequisites)
            : base(config, prerequisites) =>
            dispatcher = new InlineDispatcher(this) { Id = Name, Throughput = int.MaxValue };

        public override MessageDispatcher Dispatcher() => dispatcher;
    }
}
