template supply() { event flat }
