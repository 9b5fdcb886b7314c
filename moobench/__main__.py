from moobench.cli import main

main()
