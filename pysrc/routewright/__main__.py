from routewright.cli import main

main()
