# A GitHub Actions workflow for an API's own repository. It expects pagegate.jar under tools/ and a
# script that starts the API with some rows in it.
name: pagination
on: [push, pull_request]

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: 21}
      - run: ./start-api-with-test-data
      - env:
          TOKEN: ${{ secrets.API_TOKEN }}
        run: >-
          java -jar tools/pagegate.jar check http://127.0.0.1:3000/api/orders
          --format standard --sort customer --filter status=paid
          -H "Authorization: Bearer $TOKEN"
          --report junit --output reports/pagination.xml
      - if: always()
        uses: actions/upload-artifact@v4
        with: {name: pagination, path: reports}
