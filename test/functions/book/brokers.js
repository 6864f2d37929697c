// One made-up book in the layouts that brokers export: 200 AAA bought at 90; 3 AAA March 105 calls sold at 3.10, now 2.60;
// and 5 BBB June 47.5 puts bought at 2.25, now 3.40. The headers are as in samples of each export in public repositories.

export const EXPORTS = {
  Schwab: `"Positions for account Individual ...123 as of 04:10 PM ET, 2027/01/04"

"Symbol","Description","Qty (Quantity)","Price","Price Chng $ (Price Change $)","Price Chng % (Price Change %)","Mkt Val (Market Value)","Cost Basis","Gain $ (Gain/Loss $)","Reinvest?","% of Acct (% of Account)","Security Type"
"AAA","AAA HOLDINGS INC","200","$100.00","$0.50","0.5%","$20,000.00","$18,000.00","$2,000.00","No","80%","Equity"
"AAA 03/19/2027 105.00 C","CALL AAA HOLDINGS INC $105 EXP 03/19/27","-3","$2.60","$0.10","4%","-$780.00","-$930.00","$150.00","N/A","--","Option"
"BBB 06/18/2027 47.50 P","PUT BBB CORP $47.5 EXP 06/18/27","5","$3.40","-$0.10","-2.9%","$1,700.00","$1,125.00","$575.00","N/A","7%","Option"
"SWVXX","SCHWAB PRIME ADVANTAGE MONEY INVESTOR","2,500","$1.00","$0.00","0%","$2,500.00","$2,500.00","$0.00","Yes","9%","Cash and Money Market"
"Cash & Cash Investments","--","--","--","--","--","$1,215.30","--","--","--","4%","Cash and Money Market"
"Account Total","--","--","--","--","--","$24,635.30","$20,695.00","$2,725.00","--","--","--"`,

  Fidelity: `Account Number,Account Name,Symbol,Description,Quantity,Last Price,Last Price Change,Current Value,Today's Gain/Loss Dollar,Total Gain/Loss Dollar,Percent Of Account,Cost Basis Total,Average Cost Basis,Type
Z001,Individual,SPAXX**,HELD IN MONEY MARKET,500,$1.00,,$500.00,,,2%,,,Cash,
Z001,Individual,AAA,AAA HOLDINGS INC,200,$100.00,+$0.50,$20000.00,+$100.00,+$2000.00,93%,$18000.00,$90.00,Margin,
Z001,Individual, -AAA270319C105,AAA MAR 19 2027 $105 CALL,-3,$2.60,+$0.10,-$780.00,-$30.00,+$150.00,-3%,$930.00,$3.10,Margin,
Z001,Individual, -BBB270618P47.5,BBB JUN 18 2027 $47.50 PUT,5,$3.40,-$0.10,$1700.00,-$50.00,+$575.00,8%,$1125.00,$2.25,Margin,
Z001,Individual,Pending Activity,,,,,-$40.00,,,,,,,

"Date downloaded Jan-04-2027 6:21 p.m ET"`,

  "E*TRADE": `Account Summary
Account,Net Account Value,Total Gain $,Total Gain %
"Brokerage -0001",21420.00,2725.00,14.6

View Summary - All Positions
Symbol,Security type(s),Sort by,Sort order,
,All,Symbol,Asc,

Symbol,Last Price $,Change $,Change %,Quantity,Price Paid $,Day's Gain $,Total Gain $,Total Gain %,Value $
AAA,100.00,0.50,0.50,200.0000,90.0000,100.00,2000.00,11.1,20000.00
AAA Mar 19 '27 $105 Call,2.60,0.10,4.00,-3.0000,3.1000,-30.00,150.00,16.1,-772.50
BBB Jun 18 '27 $47.50 Put,3.40,-0.10,-2.90,5.0000,2.2500,-50.00,575.00,51.1,1712.50
VMFXX,1,0,0,500,1,0,0,0,500
CASH,,,,,,,,,12.20
TOTAL,,,,,18195.00,20.00,2725.00,14.6,21452.20

Generated at Jan 4 2027 04:12 PM ET`,

  "Interactive Brokers, activity statement": `Statement,Header,Field Name,Field Value
Statement,Data,Period,"January 4, 2027"
Open Positions,Header,DataDiscriminator,Asset Category,Currency,Symbol,Open,Quantity,Mult,Cost Price,Cost Basis,Close Price,Value,Unrealized P/L,Code
Open Positions,Data,Summary,Stocks,USD,AAA,-,200,1,90,18000,100,20000,2000,
Open Positions,Data,Lot,Stocks,USD,AAA,"2026-07-07, 15:39:46",200,,90,18000,100,20000,2000,ST
Open Positions,Total,,Stocks,USD,,,,,,18000,,20000,2000,
Open Positions,Header,DataDiscriminator,Asset Category,Currency,Symbol,Open,Quantity,Mult,Cost Price,Cost Basis,Close Price,Value,Unrealized P/L,Code
Open Positions,Data,Summary,Equity and Index Options,USD,AAA 19MAR27 105 C,-,-3,100,3.1,-930,2.6,-780,150,
Open Positions,Data,Summary,Equity and Index Options,USD,BBB 18JUN27 47.5 P,-,5,100,2.25,1125,3.4,1700,575,
Open Positions,Total,,Equity and Index Options,USD,,,,,,195,,920,725,
Trades,Header,DataDiscriminator,Asset Category,Currency,Symbol,Date/Time,Quantity,T. Price,Proceeds
Trades,Data,Order,Equity and Index Options,USD,AAA 19MAR27 105 C,"2027-01-04, 10:00:00",-3,3.1,930`,

  "Interactive Brokers, Flex query": `"ClientAccountID","CurrencyPrimary","AssetClass","Symbol","Description","UnderlyingSymbol","Multiplier","Strike","Expiry","Put/Call","ReportDate","Quantity","MarkPrice","PositionValue","OpenPrice","CostBasisPrice","CostBasisMoney","Side","LevelOfDetail","Code"
"U001","USD","STK","AAA","AAA HOLDINGS INC","AAA","1","","","","20270104","200","100","20000","90","90","18000","Long","SUMMARY",""
"U001","USD","STK","AAA","AAA HOLDINGS INC","AAA","1","","","","20270104","200","100","20000","90","90","18000","Long","LOT",""
"U001","USD","OPT","AAA   270319C00105000","AAA 19MAR27 105 C","AAA","100","105","20270319","C","20270104","-3","2.6","-780","3.1","3.1","-930","Short","SUMMARY",""
"U001","USD","OPT","BBB   270618P00047500","BBB 18JUN27 47.5 P","BBB","100","47.5","20270618","P","20270104","5","3.4","1700","2.25","2.25","1125","Long","SUMMARY",""`,

  "Interactive Brokers, portfolio window": `Financial Instrument,Position,Last,Change %,Cost Basis,Market Value,Avg Price,Daily P&L,Unrealized P&L
AAA NASDAQ,200,100.00,+0.50%,"18,000.00","20,000.00",90.00,100,2000
AAA Mar19'27 105 CALL,-3,2.60,+4.00%,-930.00,-780.00,3.10,-30,150
BBB Jun18'27 47.5 PUT,5,3.40,-2.90%,"1,125.00","1,700.00",2.25,-50,575
Total,,,,"18,195.00","20,920.00",,,`,

  "thinkorswim, account statement": `Account Statement for 0001 (margin) since 1/4/27 through 1/4/27

Account Trade History
,Exec Time,Spread,Side,Qty,Pos Effect,Symbol,Exp,Strike,Type,Price,Net Price,Order Type
,1/4/27 09:30:00,SINGLE,SELL,-3,TO OPEN,AAA,19 MAR 27,105,CALL,3.10,3.10,LMT

Equities
Symbol,Description,Qty,Trade Price,Mark,Mark Value
AAA,AAA HOLDINGS INC,+200,90.00,100.00,"$20,000.00"
,OVERALL TOTALS,,,,"$20,000.00"

Options
Symbol,Option Code,Exp,Strike,Type,Qty,Trade Price,Mark,Mark Value
AAA,AAA270319C105,19 MAR 27,105,CALL,-3,3.10,2.60,($780.00)
BBB,BBB270618P47.5,18 JUN 27,47.5,PUT,+5,2.25,3.40,"$1,700.00"
,OVERALL TOTALS,,,,,,,$920.00

Profits and Losses
Symbol,Description,P/L Open,P/L %,P/L Day,P/L YTD,Margin Req,Mark Value
AAA,AAA HOLDINGS INC,"$2,150.00",+12.6%,$70.00,"$2,150.00","$6,000.00","$19,220.00"`,

  "thinkorswim, position statement": `Position Statement for 0001 (margin) on 1/4/27 16:14:27

Instrument,Qty,Days,Trade Price,Mark,Mrk Chng,P/L Open,P/L Day,BP Effect
AAA,,,,,,"$2,150.00",$70.00,$0.00
AAA HOLDINGS INC,+200,,90.00,100.00,+.50,"$2,000.00",$100.00,
100 19 MAR 27 105 CALL,-3,74,3.10,2.60,+.10,$150.00,($30.00),
BBB,,,,,,$575.00,($50.00),$0.00
BBB CORP,0,,.00,50.00,+.20,$0.00,$0.00,
100 (Weeklys) 18 JUN 27 47.5 PUT,+5,165,2.25,3.40,-.10,$575.00,($50.00),`,

  tastytrade: `Account,Symbol,Type,Quantity,Exp Date,DTE,Strike Price,Call/Put,Underlying Last Price,Bid (Sell),Ask (Buy),Trade Price,Cost,Net Liq,IV Rank
5WX1,AAA,STOCK,200,,,,,100,99.99,100.01,-90.00,"-18,000.00","20,000.00",31
5WX1,AAA   270319C00105000,OPTION,-3,"Mar 19, 2027",74d,105,Call,100,2.55,2.65,3.10,930.00,-780.00,31
5WX1,BBB   270618P00047500,OPTION,5,"Jun 18, 2027",165d,47.5,Put,50,3.35,3.45,-2.25,"-1,125.00","1,700.00",44`,
};
