return await Tappet.App.Cli.CommandLine.RunAsync(args, Console.Out, Console.Error);
