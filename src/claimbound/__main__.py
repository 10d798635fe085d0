from claimbound.cli import main

main()
