return new System.CommandLine.RootCommand("Tappet: a distributed railway interlocking.").Parse(args).Invoke();
