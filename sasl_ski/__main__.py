from sasl_ski.cli.main import main

raise SystemExit(main())
