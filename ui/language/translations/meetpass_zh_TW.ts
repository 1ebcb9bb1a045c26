<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="zh_TW" sourcelanguage="en">
  <!-- Translated by a language model, in the terms of Taiwan Railway's CTC and ARS specification. -->
  <context>
    <name>meetpass</name>
    <message>
      <source>&amp;Alarms</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>警報(&amp;A)</translation>
    </message>
    <message>
      <source>&amp;Check</source>
      <extracomment>ui/editor/menus.py</extracomment>
      <translation>檢查(&amp;C)</translation>
    </message>
    <message>
      <source>&amp;Edit</source>
      <extracomment>ui/editor/menus.py</extracomment>
      <translation>編輯(&amp;E)</translation>
    </message>
    <message>
      <source>&amp;Help</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>說明(&amp;H)</translation>
    </message>
    <message>
      <source>&amp;Plan</source>
      <extracomment>ui/editor/menus.py</extracomment>
      <translation>計畫(&amp;P)</translation>
    </message>
    <message>
      <source>&amp;Route</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>進路(&amp;R)</translation>
    </message>
    <message>
      <source>&amp;Station</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>車站(&amp;S)</translation>
    </message>
    <message>
      <source>&amp;Train</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>列車(&amp;T)</translation>
    </message>
    <message>
      <source>&amp;View</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>檢視(&amp;V)</translation>
    </message>
    <message>
      <source>&amp;What if</source>
      <extracomment>ui/console/advice/advising.py</extracomment>
      <translation>試算(&amp;W)</translation>
    </message>
    <message>
      <source>+1 min</source>
      <extracomment>ui/replay/transport.py</extracomment>
      <translation>+1 分</translation>
    </message>
    <message>
      <source>1 other train</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>另 1 班列車</translation>
    </message>
    <message>
      <source>24 V rectifier failed</source>
      <extracomment>ctc/model/equipment_room.py</extracomment>
      <translation>24 V 整流器故障</translation>
    </message>
    <message>
      <source>30 seconds earlier</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>提前 30 秒</translation>
    </message>
    <message>
      <source>30 seconds later</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>延後 30 秒</translation>
    </message>
    <message>
      <source>A control was not sent: {cause}</source>
      <extracomment>ctc/protocols/fieldbus/links/krsa.py</extracomment>
      <translation>控制未送出：{cause}</translation>
    </message>
    <message>
      <source>A notice changes what terminals and passengers are told. It changes no route.</source>
      <extracomment>ui/web/forms.py</extracomment>
      <translation>通告只改變終端機與旅客看到的資訊，不會改變任何進路。</translation>
    </message>
    <message>
      <source>A simulated day could not be finished.</source>
      <extracomment>ui/editor/pages/trial.py</extracomment>
      <translation>有一個模擬日無法跑完。</translation>
    </message>
    <message>
      <source>A terminal that is always on</source>
      <extracomment>ui/web/frame.py</extracomment>
      <translation>常時開機的終端機</translation>
    </message>
    <message>
      <source>A train is being admitted to {segment}</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>有列車正在進入{segment}</translation>
    </message>
    <message>
      <source>A train that was not timed at its last stop is taken to be as late there as when it was last seen, if that was within 15 timetabled minutes of it. Otherwise it does not count.</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>終點站沒有紀錄的列車，若最後一筆紀錄距終點站在表定 15 分鐘以內，即以該筆的誤點時分為準；否則不計。</translation>
    </message>
    <message>
      <source>A&amp;dvice</source>
      <extracomment>ui/console/advice/advising.py</extracomment>
      <translation>建議(&amp;D)</translation>
    </message>
    <message>
      <source>ARS processor</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>ARS 處理裝置</translation>
    </message>
    <message>
      <source>ARS processor link down</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>ARS 處理裝置斷訊</translation>
    </message>
    <message>
      <source>ARS silent for 10 s</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>ARS 斷訊 10 秒</translation>
    </message>
    <message>
      <source>ARS silent for 90 s (flashes)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>ARS 斷訊 90 秒（閃）</translation>
    </message>
    <message>
      <source>Abandon</source>
      <extracomment>ui/console/controls/forms.py</extracomment>
      <translation>放棄</translation>
    </message>
    <message>
      <source>Above the target</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>高於目標</translation>
    </message>
    <message>
      <source>Acceleration (m/s²)</source>
      <extracomment>ui/editor/models/patterns.py</extracomment>
      <translation>加速度（m/s²）</translation>
    </message>
    <message>
      <source>Accept advice</source>
      <extracomment>ui/console/advice/offers.py</extracomment>
      <translation>採納建議</translation>
    </message>
    <message>
      <source>Accepted: {command}</source>
      <extracomment>ui/console/prompt.py</extracomment>
      <translation>已受理：{command}</translation>
    </message>
    <message>
      <source>Acknowledge</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>確認警報</translation>
    </message>
    <message>
      <source>Acknowledge all</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>全部確認</translation>
    </message>
    <message>
      <source>Acknowledged</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>已確認</translation>
    </message>
    <message>
      <source>Actual</source>
      <extracomment>ui/graph/margins.py</extracomment>
      <translation>實績</translation>
    </message>
    <message>
      <source>Actual against plan</source>
      <extracomment>ui/reports/drill.py</extracomment>
      <translation>實績與計畫對照</translation>
    </message>
    <message>
      <source>Actual arrival</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>到達實績</translation>
    </message>
    <message>
      <source>Actual departure</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>出發實績</translation>
    </message>
    <message>
      <source>Actual, ~forecast</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>實績、~預估</translation>
    </message>
    <message>
      <source>Add a class</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>新增列車種別</translation>
    </message>
    <message>
      <source>Add a class…</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>新增列車種別…</translation>
    </message>
    <message>
      <source>Add a holiday</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>新增假日</translation>
    </message>
    <message>
      <source>Add a holiday…</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>新增假日…</translation>
    </message>
    <message>
      <source>Add a stop</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>臨時停車</translation>
    </message>
    <message>
      <source>Add an extra train</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>加開臨時列車</translation>
    </message>
    <message>
      <source>Add to the plan's trains</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>加入現有列車</translation>
    </message>
    <message>
      <source>Added</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>新增</translation>
    </message>
    <message>
      <source>Advice</source>
      <extracomment>ui/console/advice/advising.py</extracomment>
      <translation>運轉建議</translation>
    </message>
    <message>
      <source>Advice only</source>
      <extracomment>ui/console/advice/screen.py</extracomment>
      <translation>僅提供建議</translation>
    </message>
    <message>
      <source>After</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>變更後</translation>
    </message>
    <message>
      <source>Alarm</source>
      <extracomment>ars/journal/replay/search.py</extracomment>
      <translation>警報內容</translation>
    </message>
    <message>
      <source>Alarm for each delay of (minutes)</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>誤點監視時間（分）</translation>
    </message>
    <message>
      <source>Alarm {code} of level {level} at {name}: {state}</source>
      <extracomment>ctc/protocols/ocs/connection.py</extracomment>
      <translation>{name} 發生 {level} 級警報 {code}：{state}</translation>
    </message>
    <message>
      <source>Alarms</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>警報</translation>
    </message>
    <message>
      <source>All areas</source>
      <extracomment>ui/reports/filters.py</extracomment>
      <translation>所有調度區</translation>
    </message>
    <message>
      <source>All classes</source>
      <extracomment>ui/reports/filters.py</extracomment>
      <translation>所有車種</translation>
    </message>
    <message>
      <source>All files</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>所有檔案</translation>
    </message>
    <message>
      <source>All lines</source>
      <extracomment>ui/reports/filters.py</extracomment>
      <translation>所有路線</translation>
    </message>
    <message>
      <source>All of today</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>本日全部</translation>
    </message>
    <message>
      <source>All stations</source>
      <extracomment>ui/reports/filters.py</extracomment>
      <translation>所有車站</translation>
    </message>
    <message>
      <source>All time lost, by causes that are inferred from where the trains were.</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>所有損失的時間，依由列車位置推定的原因分類。</translation>
    </message>
    <message>
      <source>All time lost, by what the centre saw at the moment.</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>全部延誤時分，依中心當時所見的情況分類。</translation>
    </message>
    <message>
      <source>All trains</source>
      <extracomment>ui/reports/drill.py</extracomment>
      <translation>所有車次</translation>
    </message>
    <message>
      <source>Alternative</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>替代進路</translation>
    </message>
    <message>
      <source>Amend</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>修改</translation>
    </message>
    <message>
      <source>An arrival counts in its timetabled hour, and a loss in the hour when it began.</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>到站依表定時刻歸入時段，延誤依開始時刻歸入時段。</translation>
    </message>
    <message>
      <source>Announce</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>廣播</translation>
    </message>
    <message>
      <source>Announcing: the passengers can hear you</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>廣播中：旅客聽得到您的聲音</translation>
    </message>
    <message>
      <source>Another ATS</source>
      <extracomment>ctc/protocols/maintenance_views.py</extracomment>
      <translation>其他 ATS</translation>
    </message>
    <message>
      <source>Answer</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>接聽</translation>
    </message>
    <message>
      <source>Answer the call</source>
      <extracomment>ctc/protocols/otc/views.py</extracomment>
      <translation>接聽來話</translation>
    </message>
    <message>
      <source>Answering</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>正常</translation>
    </message>
    <message>
      <source>Anywhere</source>
      <extracomment>ui/web/forms.py</extracomment>
      <translation>不限</translation>
    </message>
    <message>
      <source>Application data for {name}</source>
      <extracomment>ctc/protocols/ocs/session.py</extracomment>
      <translation>給 {name} 的應用資料</translation>
    </message>
    <message>
      <source>Apply</source>
      <extracomment>ui/console/advice/what_if.py</extracomment>
      <translation>套用</translation>
    </message>
    <message>
      <source>Apply the fix</source>
      <extracomment>ui/editor/pages/conflicts.py</extracomment>
      <translation>套用建議</translation>
    </message>
    <message>
      <source>Area</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>調度區</translation>
    </message>
    <message>
      <source>Area {area} is now worked from {desk}.</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>{area}管轄區現由 {desk} 控制。</translation>
    </message>
    <message>
      <source>Areas</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>調度區</translation>
    </message>
    <message>
      <source>Arrival</source>
      <extracomment>ui/web/screens/station.py</extracomment>
      <translation>到達</translation>
    </message>
    <message>
      <source>Arrivals</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>到站次數</translation>
    </message>
    <message>
      <source>Arrivals: {within}</source>
      <extracomment>ui/reports/charts.py</extracomment>
      <translation>到站 {within}</translation>
    </message>
    <message>
      <source>Arrives</source>
      <extracomment>ui/editor/models/trains.py</extracomment>
      <translation>到達</translation>
    </message>
    <message>
      <source>As the railway's records give it, and never below zero. The last sample at a stop counts. Where they have no arrival, as a live board mostly has not, lateness on leaving stands for it.</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>依鐵路單位的紀錄，最小為零。每站以最後一筆樣本為準。沒有到站紀錄時（即時動態多半如此），以開車時的誤點代替。</translation>
    </message>
    <message>
      <source>Ask for the radio's status</source>
      <extracomment>ctc/protocols/otc/views.py</extracomment>
      <translation>查詢無線電狀態</translation>
    </message>
    <message>
      <source>Assign a plan to a day</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>時刻表指定</translation>
    </message>
    <message>
      <source>Assign to a day…</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>時刻表指定…</translation>
    </message>
    <message>
      <source>At</source>
      <extracomment>ui/console/advice/what_if.py</extracomment>
      <translation>地點</translation>
    </message>
    <message>
      <source>At a glance</source>
      <extracomment>ui/reports/sheets.py</extracomment>
      <translation>摘要</translation>
    </message>
    <message>
      <source>At all stops</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>各停靠站準點率</translation>
    </message>
    <message>
      <source>At an unknown station</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>車站不明</translation>
    </message>
    <message>
      <source>At destination</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>終點站準點率</translation>
    </message>
    <message>
      <source>At its last stop</source>
      <extracomment>ui/console/panel/tips.py</extracomment>
      <translation>到達終點站</translation>
    </message>
    <message>
      <source>At its last stop (flashes)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>到達終點站（閃）</translation>
    </message>
    <message>
      <source>At speed (s)</source>
      <extracomment>ui/editor/models/patterns.py</extracomment>
      <translation>通過時分（秒）</translation>
    </message>
    <message>
      <source>At the destination within {limit}, day by day</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>每日終點站 {limit}內準點率</translation>
    </message>
    <message>
      <source>At the platform</source>
      <extracomment>ui/web/screens/station.py</extracomment>
      <translation>停靠中</translation>
    </message>
    <message>
      <source>At their destination, {share} of trains were at most {limit} late.</source>
      <extracomment>ui/reports/story.py</extracomment>
      <translation>{share} 的列車抵達終點站時誤點不超過 {limit}。</translation>
    </message>
    <message>
      <source>Auto</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>自動</translation>
    </message>
    <message>
      <source>Automatic</source>
      <extracomment>ui/console/advice/screen.py</extracomment>
      <translation>自動</translation>
    </message>
    <message>
      <source>Automatic (U)</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>自動 (U)</translation>
    </message>
    <message>
      <source>Automatic block signal</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>自動閉塞號誌機</translation>
    </message>
    <message>
      <source>Automatic control of the signal</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>號誌機自動控制</translation>
    </message>
    <message>
      <source>Automatic control of the train</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>列車自動控制</translation>
    </message>
    <message>
      <source>Automatic mode</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>自動進路控制</translation>
    </message>
    <message>
      <source>Automatic routes</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>自動進路比率</translation>
    </message>
    <message>
      <source>Axle counter</source>
      <extracomment>ctc/protocols/maintenance_views.py</extracomment>
      <translation>計軸器</translation>
    </message>
    <message>
      <source>Bad bytes on the connection of unit {unit}: {cause}</source>
      <extracomment>ctc/protocols/ocs/session.py</extracomment>
      <translation>單元 {unit} 的連線收到錯誤資料：{cause}</translation>
    </message>
    <message>
      <source>Bad bytes on the depot link: {cause}</source>
      <extracomment>ctc/protocols/fieldbus/depot.py</extracomment>
      <translation>車輛基地連線收到錯誤資料：{cause}</translation>
    </message>
    <message>
      <source>Bad frame: {cause}</source>
      <extracomment>ui/console/lists/traffic.py</extracomment>
      <translation>錯誤訊框：{cause}</translation>
    </message>
    <message>
      <source>Before</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>變更前</translation>
    </message>
    <message>
      <source>Behind</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>落後</translation>
    </message>
    <message>
      <source>Being released</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>解鎖中</translation>
    </message>
    <message>
      <source>Being released behind a train</source>
      <extracomment>ui/console/panel/tips.py</extracomment>
      <translation>列車通過後解鎖中</translation>
    </message>
    <message>
      <source>Being set</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>控制中</translation>
    </message>
    <message>
      <source>Beside the other run</source>
      <extracomment>ui/reports/filters.py</extracomment>
      <translation>與另一次運轉比較</translation>
    </message>
    <message>
      <source>Beside the previous period</source>
      <extracomment>ui/reports/filters.py</extracomment>
      <translation>與前期比較</translation>
    </message>
    <message>
      <source>Beyond this railway</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>在本鐵路範圍之外</translation>
    </message>
    <message>
      <source>Block not complete</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>封鎖未完成</translation>
    </message>
    <message>
      <source>Block not yet complete</source>
      <extracomment>ui/console/panel/tips.py</extracomment>
      <translation>封鎖未完成</translation>
    </message>
    <message>
      <source>Block not yet complete (flashes)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>封鎖未完成（閃）</translation>
    </message>
    <message>
      <source>Block track or line</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>封鎖股道或路線</translation>
    </message>
    <message>
      <source>Blocked</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>封鎖</translation>
    </message>
    <message>
      <source>Blocks</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>封鎖</translation>
    </message>
    <message>
      <source>Braking (m/s²)</source>
      <extracomment>ui/editor/models/patterns.py</extracomment>
      <translation>減速度（m/s²）</translation>
    </message>
    <message>
      <source>Bring back</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>還原此版本</translation>
    </message>
    <message>
      <source>By</source>
      <extracomment>ui/console/lists/decisions.py</extracomment>
      <translation>依據</translation>
    </message>
    <message>
      <source>By area</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>調度區別統計</translation>
    </message>
    <message>
      <source>By class</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>車種別統計</translation>
    </message>
    <message>
      <source>By day</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>日別統計</translation>
    </message>
    <message>
      <source>By hour</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>時段別統計</translation>
    </message>
    <message>
      <source>By line</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>線別統計</translation>
    </message>
    <message>
      <source>By station</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>車站別統計</translation>
    </message>
    <message>
      <source>By train</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>車次別統計</translation>
    </message>
    <message>
      <source>By way of</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>經由</translation>
    </message>
    <message>
      <source>CSV, a column for each train</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>CSV，每車次一欄</translation>
    </message>
    <message>
      <source>CSV, a row for each stop</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>CSV，每停車站一列</translation>
    </message>
    <message>
      <source>Calendar</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>行事曆</translation>
    </message>
    <message>
      <source>Calling: {callers}</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>來話：{callers}</translation>
    </message>
    <message>
      <source>Calls at</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>停車站</translation>
    </message>
    <message>
      <source>Cancel for the rest of the day</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>本日停駛</translation>
    </message>
    <message>
      <source>Cancel route</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>取消進路</translation>
    </message>
    <message>
      <source>Cancel train</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>列車停駛</translation>
    </message>
    <message>
      <source>Cancellations</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>停駛列車</translation>
    </message>
    <message>
      <source>Cancelled</source>
      <extracomment>ui/console/terms.py</extracomment>
      <translation>停駛</translation>
    </message>
    <message>
      <source>Cancelled from here on</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>自本站起停駛</translation>
    </message>
    <message>
      <source>Cannot be set now: {cause}</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>目前無法設定：{cause}</translation>
    </message>
    <message>
      <source>Carries</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>旅客／貨物</translation>
    </message>
    <message>
      <source>Catenary</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>電車線</translation>
    </message>
    <message>
      <source>Catenary dead</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>電車線斷電</translation>
    </message>
    <message>
      <source>Catenary outages</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>電車線斷電區間監視</translation>
    </message>
    <message>
      <source>Cause</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>原因</translation>
    </message>
    <message>
      <source>Cause code</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>原因代碼</translation>
    </message>
    <message>
      <source>Central (C)</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>中央 (C)</translation>
    </message>
    <message>
      <source>Central equipment</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>中央設備</translation>
    </message>
    <message>
      <source>Central faults</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>中央裝置故障監視</translation>
    </message>
    <message>
      <source>Central mode</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>調度員控制</translation>
    </message>
    <message>
      <source>Centre</source>
      <extracomment>ars/journal/replay/search.py</extracomment>
      <translation>行控中心</translation>
    </message>
    <message>
      <source>Centre's record</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>中心紀錄</translation>
    </message>
    <message>
      <source>Change</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>異動</translation>
    </message>
    <message>
      <source>Change (min)</source>
      <extracomment>ui/reports/drill.py</extracomment>
      <translation>增減（分）</translation>
    </message>
    <message>
      <source>Change number</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>變更車次</translation>
    </message>
    <message>
      <source>Change running</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>運轉整理</translation>
    </message>
    <message>
      <source>Change threshold</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>變更監視時間</translation>
    </message>
    <message>
      <source>Change track</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>變更股道</translation>
    </message>
    <message>
      <source>Changed</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>變更</translation>
    </message>
    <message>
      <source>Checking for conflicts…</source>
      <extracomment>ui/editor/pages/conflicts.py</extracomment>
      <translation>正在檢查衝突…</translation>
    </message>
    <message>
      <source>Choose a loss, to give its incident a cause.</source>
      <extracomment>ui/reports/drill.py</extracomment>
      <translation>請選取一筆延誤，以填寫其事件的原因。</translation>
    </message>
    <message>
      <source>Choose a row first.</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>請先選擇一列。</translation>
    </message>
    <message>
      <source>Choose a train in the list or on the graph.</source>
      <extracomment>ui/editor/pages/sheets.py</extracomment>
      <translation>請在清單或運行圖上選擇列車。</translation>
    </message>
    <message>
      <source>Choose the exit for {signal}: a signal, a track or a line.</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>請選擇{signal}的進路到點：號誌機、股道或路線。</translation>
    </message>
    <message>
      <source>Choose two different plans.</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>請選擇兩個不同的計畫。</translation>
    </message>
    <message>
      <source>Choose two different stations.</source>
      <extracomment>ui/graph/panel.py</extracomment>
      <translation>請選擇兩個不同的車站。</translation>
    </message>
    <message>
      <source>Choose two versions, or one to compare with the open plan.</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>請選擇兩個版本，或選一個與開啟中的計畫比較。</translation>
    </message>
    <message>
      <source>Chosen entrance</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>已選的起點</translation>
    </message>
    <message>
      <source>Class</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>列車種別</translation>
    </message>
    <message>
      <source>Class table</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>列車等級資料表</translation>
    </message>
    <message>
      <source>Classes</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>列車種別</translation>
    </message>
    <message>
      <source>Clear</source>
      <extracomment>ui/web/screens/running.py</extracomment>
      <translation>無車</translation>
    </message>
    <message>
      <source>Clear the displays</source>
      <extracomment>ctc/protocols/otc/views.py</extracomment>
      <translation>清除顯示器文字</translation>
    </message>
    <message>
      <source>Cleared: {alarm}</source>
      <extracomment>ctc/protocols/fieldbus/links/mss.py</extracomment>
      <translation>解除：{alarm}</translation>
    </message>
    <message>
      <source>Click an entrance signal, then an exit, to set a route. Right-click anything for its commands.</source>
      <extracomment>ui/console/prompt.py</extracomment>
      <translation>依序點選起點號誌機與到點即可設定進路。在任何對象上按右鍵可開啟其指令。</translation>
    </message>
    <message>
      <source>Click to show or hide this station's tracks.</source>
      <extracomment>ui/graph/view.py</extracomment>
      <translation>按一下可顯示或隱藏本站的股道佔用圖。</translation>
    </message>
    <message>
      <source>Close</source>
      <extracomment>ui/reports/window.py</extracomment>
      <translation>關閉</translation>
    </message>
    <message>
      <source>Close the panel in use</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>關閉目前的畫面</translation>
    </message>
    <message>
      <source>Closed to the road</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>反應中（遮斷）</translation>
    </message>
    <message>
      <source>Code</source>
      <extracomment>ui/editor/models/patterns.py</extracomment>
      <translation>代碼</translation>
    </message>
    <message>
      <source>Coming from</source>
      <extracomment>ui/editor/models/patterns.py</extracomment>
      <translation>來向</translation>
    </message>
    <message>
      <source>Command</source>
      <extracomment>ars/journal/replay/search.py</extracomment>
      <translation>指令</translation>
    </message>
    <message>
      <source>Commands for what is under the cursor</source>
      <extracomment>ui/console/shortcuts.py</extracomment>
      <translation>游標所在對象的指令</translation>
    </message>
    <message>
      <source>Compare</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>比較</translation>
    </message>
    <message>
      <source>Compared with</source>
      <extracomment>ui/graph/margins.py</extracomment>
      <translation>比較對象</translation>
    </message>
    <message>
      <source>Compared with {other}: {share}.</source>
      <extracomment>ui/reports/story.py</extracomment>
      <translation>比較對象 {other}：{share}。</translation>
    </message>
    <message>
      <source>Compared: {share}</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>比較對象：{share}</translation>
    </message>
    <message>
      <source>Comparison</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>版本比較</translation>
    </message>
    <message>
      <source>Confirm</source>
      <extracomment>ui/console/prompt.py</extracomment>
      <translation>確認</translation>
    </message>
    <message>
      <source>Conflict</source>
      <extracomment>ui/editor/pages/conflicts.py</extracomment>
      <translation>衝突</translation>
    </message>
    <message>
      <source>Conflict of {train} with {other} at {place}</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>{train} 次與 {other} 次在{place}互相支障</translation>
    </message>
    <message>
      <source>Conflicts</source>
      <extracomment>ui/editor/models/trains.py</extracomment>
      <translation>衝突</translation>
    </message>
    <message>
      <source>Conflicts: {count}</source>
      <extracomment>ui/editor/pages/conflicts.py</extracomment>
      <translation>衝突：{count} 件</translation>
    </message>
    <message>
      <source>Conflicts: {count}. Passing times are only estimates until the meets are worked out.</source>
      <extracomment>ui/editor/pages/conflicts.py</extracomment>
      <translation>衝突：{count} 件。排定交會之前，通過時刻僅為估計值。</translation>
    </message>
    <message>
      <source>Connected</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>連線中</translation>
    </message>
    <message>
      <source>Control</source>
      <extracomment>ars/journal/replay/search.py</extracomment>
      <translation>控制</translation>
    </message>
    <message>
      <source>Control in progress (flashes)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>控制中（閃）</translation>
    </message>
    <message>
      <source>Control sent, no answer yet</source>
      <extracomment>ui/console/panel/tips.py</extracomment>
      <translation>控制中，尚無回應</translation>
    </message>
    <message>
      <source>Copy</source>
      <extracomment>ui/editor/menus.py</extracomment>
      <translation>複製</translation>
    </message>
    <message>
      <source>Copy a plan</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>複製計畫</translation>
    </message>
    <message>
      <source>Copy to another time…</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>複製到其他時刻…</translation>
    </message>
    <message>
      <source>Copy trains</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>複製列車</translation>
    </message>
    <message>
      <source>Copy…</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>複製…</translation>
    </message>
    <message>
      <source>Cost (min)</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>影響（分）</translation>
    </message>
    <message>
      <source>Cost of an incident</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>事件的影響時分</translation>
    </message>
    <message>
      <source>Cost of lateness</source>
      <extracomment>ui/editor/models/patterns.py</extracomment>
      <translation>誤點權重</translation>
    </message>
    <message>
      <source>Costliest incidents</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>影響最大的事件</translation>
    </message>
    <message>
      <source>Count</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>次數</translation>
    </message>
    <message>
      <source>Counted</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>計入班次</translation>
    </message>
    <message>
      <source>Counted: {ended} of {ending}</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>計入：{ending} 班中的 {ended} 班</translation>
    </message>
    <message>
      <source>Covers</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>範圍</translation>
    </message>
    <message>
      <source>Crew</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>乘務人員</translation>
    </message>
    <message>
      <source>Cut</source>
      <extracomment>ui/editor/menus.py</extracomment>
      <translation>剪下</translation>
    </message>
    <message>
      <source>Data storage unit</source>
      <extracomment>ctc/protocols/maintenance_views.py</extracomment>
      <translation>資料儲存單元</translation>
    </message>
    <message>
      <source>Database</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>資料庫</translation>
    </message>
    <message>
      <source>Database and versions</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>資料庫與版本</translation>
    </message>
    <message>
      <source>Datagrams dropped from unknown senders: {count}</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>已丟棄的不明來源封包：{count}</translation>
    </message>
    <message>
      <source>Datagrams from senders that the field file does not name are being dropped</source>
      <extracomment>ctc/protocols/fieldbus/links/mss.py</extracomment>
      <translation>正在丟棄現場設定檔未列來源的封包</translation>
    </message>
    <message>
      <source>Date</source>
      <extracomment>ars/journal/replay/listing.py</extracomment>
      <translation>日期</translation>
    </message>
    <message>
      <source>Day</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>日期</translation>
    </message>
    <message>
      <source>Day {seed}</source>
      <extracomment>ui/editor/pages/trial.py</extracomment>
      <translation>第 {seed} 日</translation>
    </message>
    <message>
      <source>Days</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>天數</translation>
    </message>
    <message>
      <source>Days late</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>誤點日數</translation>
    </message>
    <message>
      <source>Days run</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>開行日數</translation>
    </message>
    <message>
      <source>Days that met it: {met} of {days}.</source>
      <extracomment>ui/reports/story.py</extracomment>
      <translation>{days} 天中有 {met} 天達成。</translation>
    </message>
    <message>
      <source>Days with delays</source>
      <extracomment>ui/editor/pages/trial.py</extracomment>
      <translation>模擬延誤日數</translation>
    </message>
    <message>
      <source>Dead</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>斷電</translation>
    </message>
    <message>
      <source>Decision</source>
      <extracomment>ars/journal/replay/search.py</extracomment>
      <translation>運轉整理內容</translation>
    </message>
    <message>
      <source>Decisions</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>運轉整理記錄</translation>
    </message>
    <message>
      <source>Definitions</source>
      <extracomment>ui/reports/page.py</extracomment>
      <translation>名詞定義</translation>
    </message>
    <message>
      <source>Delay threshold of rank {rank}</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>等級 {rank} 的誤點監視時間</translation>
    </message>
    <message>
      <source>Delay thresholds</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>誤點監視設定</translation>
    </message>
    <message>
      <source>Delayed by it</source>
      <extracomment>ui/reports/train_graph.py</extracomment>
      <translation>受其影響</translation>
    </message>
    <message>
      <source>Delays</source>
      <extracomment>ui/editor/pages/trial.py</extracomment>
      <translation>延誤</translation>
    </message>
    <message>
      <source>Delete</source>
      <extracomment>ui/editor/menus.py</extracomment>
      <translation>刪除</translation>
    </message>
    <message>
      <source>Delete number</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>刪除車次</translation>
    </message>
    <message>
      <source>Delete trains</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>刪除列車</translation>
    </message>
    <message>
      <source>Demo day</source>
      <extracomment>ui/editor/window.py</extracomment>
      <translation>示範時刻表</translation>
    </message>
    <message>
      <source>Departs</source>
      <extracomment>ui/editor/models/trains.py</extracomment>
      <translation>出發</translation>
    </message>
    <message>
      <source>Departure</source>
      <extracomment>ui/web/screens/station.py</extracomment>
      <translation>開車</translation>
    </message>
    <message>
      <source>Departure permission</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>出發准許</translation>
    </message>
    <message>
      <source>Departure permitted</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>出發許可</translation>
    </message>
    <message>
      <source>Departure time</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>出發時刻</translation>
    </message>
    <message>
      <source>Departures</source>
      <extracomment>ui/web/menus.py</extracomment>
      <translation>開車資訊</translation>
    </message>
    <message>
      <source>Desk</source>
      <extracomment>ars/journal/replay/listing.py</extracomment>
      <translation>調度台</translation>
    </message>
    <message>
      <source>Desks</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>調度台</translation>
    </message>
    <message>
      <source>Destination</source>
      <extracomment>ui/web/screens/station.py</extracomment>
      <translation>開往</translation>
    </message>
    <message>
      <source>Details</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>內容</translation>
    </message>
    <message>
      <source>Difference</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>差異</translation>
    </message>
    <message>
      <source>Direction in which the line is worked</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>運轉方向</translation>
    </message>
    <message>
      <source>Discard</source>
      <extracomment>ui/console/advice/what_if.py</extracomment>
      <translation>捨棄</translation>
    </message>
    <message>
      <source>Disconnected: {cause}. Every indication is unknown.</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>連線中斷：{cause}。所有表示均為不明。</translation>
    </message>
    <message>
      <source>Dismiss advice</source>
      <extracomment>ui/console/advice/offers.py</extracomment>
      <translation>不採納建議</translation>
    </message>
    <message>
      <source>Dispatcher</source>
      <extracomment>ui/console/lists/decisions.py</extracomment>
      <translation>調度員</translation>
    </message>
    <message>
      <source>Dispatching</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>行車調度</translation>
    </message>
    <message>
      <source>Does not stop</source>
      <extracomment>ui/web/screens/trains.py</extracomment>
      <translation>不停靠</translation>
    </message>
    <message>
      <source>Drivers and conductors</source>
      <extracomment>ui/web/menus.py</extracomment>
      <translation>機班、車班</translation>
    </message>
    <message>
      <source>Drop a caller</source>
      <extracomment>ctc/protocols/otc/views.py</extracomment>
      <translation>移除通話對象</translation>
    </message>
    <message>
      <source>Due in</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>表定到達</translation>
    </message>
    <message>
      <source>Due out</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>表定出發</translation>
    </message>
    <message>
      <source>Duplicate number</source>
      <extracomment>ui/editor/pages/conflicts.py</extracomment>
      <translation>車次重複</translation>
    </message>
    <message>
      <source>Duration</source>
      <extracomment>ui/web/screens/maintenance.py</extracomment>
      <translation>動作時間</translation>
    </message>
    <message>
      <source>Dwell (seconds)</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>停車時間（秒）</translation>
    </message>
    <message>
      <source>Each change in a train's lateness, at a station or on the way from it.</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>列車在站內或離站後，誤點時分的每一次增減。</translation>
    </message>
    <message>
      <source>Each equipment alarm, from when it was raised until its cause had gone.</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>各設備警報，自發生起至原因消除止。</translation>
    </message>
    <message>
      <source>Each train counts once, at its last stop.</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>每班列車只在終點站計一次。</translation>
    </message>
    <message>
      <source>Each train on each day, with those that lost most time first.</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>各日各列車，延誤最多者在前。</translation>
    </message>
    <message>
      <source>Each train's account</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>各列車延誤總表</translation>
    </message>
    <message>
      <source>Effect (min:s)</source>
      <extracomment>ui/console/advice/screen.py</extracomment>
      <translation>影響（分:秒）</translation>
    </message>
    <message>
      <source>Electric lock normal</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>電鎖定位</translation>
    </message>
    <message>
      <source>Electric lock not normal</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>電鎖非定位</translation>
    </message>
    <message>
      <source>Electric lock not normal (flashes)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>電鎖非定位（閃）</translation>
    </message>
    <message>
      <source>Emergency alarm</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>緊急告警</translation>
    </message>
    <message>
      <source>Emergency: {causes}</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>緊急告警：{causes}</translation>
    </message>
    <message>
      <source>End the call or announcement</source>
      <extracomment>ctc/protocols/otc/views.py</extracomment>
      <translation>結束通話或廣播</translation>
    </message>
    <message>
      <source>End the comparison</source>
      <extracomment>ui/editor/menus.py</extracomment>
      <translation>結束比較</translation>
    </message>
    <message>
      <source>Ends at {place}</source>
      <extracomment>ui/web/screens/parts.py</extracomment>
      <translation>僅行駛至{place}</translation>
    </message>
    <message>
      <source>Ends here</source>
      <extracomment>ui/web/screens/station.py</extracomment>
      <translation>本站終點</translation>
    </message>
    <message>
      <source>Engineering works</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>施工</translation>
    </message>
    <message>
      <source>Entered</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>輸入時刻</translation>
    </message>
    <message>
      <source>Entered by hand</source>
      <extracomment>ui/web/screens/parts.py</extracomment>
      <translation>手動輸入</translation>
    </message>
    <message>
      <source>Entrance</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>起點</translation>
    </message>
    <message>
      <source>Entries found: {count}. Open one to go to its moment.</source>
      <extracomment>ui/replay/finder.py</extracomment>
      <translation>找到 {count} 筆。開啟任一筆即可跳至該時刻。</translation>
    </message>
    <message>
      <source>Entries written to {file}: {count}</source>
      <extracomment>ui/replay/finder.py</extracomment>
      <translation>已將 {count} 筆寫入 {file}</translation>
    </message>
    <message>
      <source>Entry</source>
      <extracomment>ars/journal/replay/listing.py</extracomment>
      <translation>內容</translation>
    </message>
    <message>
      <source>Equipment</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>裝置</translation>
    </message>
    <message>
      <source>Equipment failure</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>設備故障</translation>
    </message>
    <message>
      <source>Equipment faults</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>設備故障</translation>
    </message>
    <message>
      <source>Equipment faults: {faults}.</source>
      <extracomment>ui/reports/story.py</extracomment>
      <translation>設備故障 {faults} 件。</translation>
    </message>
    <message>
      <source>Estimated at the destination</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>終點站推估值</translation>
    </message>
    <message>
      <source>Estimated: {estimated}</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>推估：{estimated} 班</translation>
    </message>
    <message>
      <source>Every (minutes)</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>間隔（分）</translation>
    </message>
    <message>
      <source>Every area</source>
      <extracomment>ui/web/forms.py</extracomment>
      <translation>所有轄區</translation>
    </message>
    <message>
      <source>Every day runs the plan of its weekday.</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>每天都使用該星期別的基本時刻表。</translation>
    </message>
    <message>
      <source>Every kind</source>
      <extracomment>ui/replay/finder.py</extracomment>
      <translation>所有種類</translation>
    </message>
    <message>
      <source>Every loss and gain</source>
      <extracomment>ui/reports/drill.py</extracomment>
      <translation>延誤與趕點明細</translation>
    </message>
    <message>
      <source>Every sample in the records of these days, whatever the other filters.</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>這些日期紀錄中的所有樣本，不受其他篩選條件影響。</translation>
    </message>
    <message>
      <source>Every signal is under automatic control</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>所有號誌機均為自動控制</translation>
    </message>
    <message>
      <source>Every station</source>
      <extracomment>ui/replay/finder.py</extracomment>
      <translation>所有車站</translation>
    </message>
    <message>
      <source>Every train has finished</source>
      <extracomment>ui/console/clock.py</extracomment>
      <translation>所有列車均已到達終點</translation>
    </message>
    <message>
      <source>Excel, a column for each train</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>Excel，每車次一欄</translation>
    </message>
    <message>
      <source>Excel, a row for each stop</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>Excel，每停車站一列</translation>
    </message>
    <message>
      <source>Exit</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>到點</translation>
    </message>
    <message>
      <source>Expected</source>
      <extracomment>ui/web/screens/station.py</extracomment>
      <translation>預計</translation>
    </message>
    <message>
      <source>Expected arrivals</source>
      <extracomment>ui/web/menus.py</extracomment>
      <translation>預定到達</translation>
    </message>
    <message>
      <source>Expected there</source>
      <extracomment>ui/web/screens/trains.py</extracomment>
      <translation>預計到站</translation>
    </message>
    <message>
      <source>Export graph…</source>
      <extracomment>ui/graph/panel.py</extracomment>
      <translation>匯出運行圖…</translation>
    </message>
    <message>
      <source>Export the graph</source>
      <extracomment>ui/graph/panel.py</extracomment>
      <translation>匯出運行圖</translation>
    </message>
    <message>
      <source>Export the situation</source>
      <extracomment>ui/console/advice/advising.py</extracomment>
      <translation>匯出現況</translation>
    </message>
    <message>
      <source>Export the situation as a DISPLIB problem…</source>
      <extracomment>ui/console/advice/advising.py</extracomment>
      <translation>將現況匯出為 DISPLIB 問題…</translation>
    </message>
    <message>
      <source>Export the timetable</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>匯出時刻表</translation>
    </message>
    <message>
      <source>Export the timetable…</source>
      <extracomment>ui/editor/menus.py</extracomment>
      <translation>匯出時刻表…</translation>
    </message>
    <message>
      <source>Export…</source>
      <extracomment>ui/replay/finder.py</extracomment>
      <translation>匯出…</translation>
    </message>
    <message>
      <source>FAULT</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>故障</translation>
    </message>
    <message>
      <source>Failed</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>故障</translation>
    </message>
    <message>
      <source>Faint times come from the layout. Delete a time to go back to that.</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>淡色的時分由路線資料算出。刪除時分即恢復為該值。</translation>
    </message>
    <message>
      <source>Faster</source>
      <extracomment>ui/console/clock.py</extracomment>
      <translation>加快</translation>
    </message>
    <message>
      <source>Fault</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>故障</translation>
    </message>
    <message>
      <source>Fault number</source>
      <extracomment>ui/web/forms.py</extracomment>
      <translation>故障編號</translation>
    </message>
    <message>
      <source>Fault {number} is cleared</source>
      <extracomment>ars/runtime/links/tid_entry.py</extracomment>
      <translation>故障 {number} 已排除</translation>
    </message>
    <message>
      <source>Fault {number} of kind {kind} is raised</source>
      <extracomment>ars/runtime/links/tid_entry.py</extracomment>
      <translation>故障 {number}（類別 {kind}）發生</translation>
    </message>
    <message>
      <source>Faults</source>
      <extracomment>ui/web/menus.py</extracomment>
      <translation>故障監視</translation>
    </message>
    <message>
      <source>Faults: {count}</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>故障：{count}</translation>
    </message>
    <message>
      <source>Fill in “{field}”.</source>
      <extracomment>ui/console/controls/forms.py</extracomment>
      <translation>請填寫「{field}」。</translation>
    </message>
    <message>
      <source>Final lateness (min)</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>最終誤點（分）</translation>
    </message>
    <message>
      <source>Find a path</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>尋找可用時段</translation>
    </message>
    <message>
      <source>Find a train</source>
      <extracomment>ui/editor/menus.py</extracomment>
      <translation>尋找列車</translation>
    </message>
    <message>
      <source>Find a train or a station</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>尋找車次或車站</translation>
    </message>
    <message>
      <source>Find a train or a station (Ctrl+F)</source>
      <extracomment>ui/console/search.py</extracomment>
      <translation>尋找車次或車站 (Ctrl+F)</translation>
    </message>
    <message>
      <source>Find by number, class or station</source>
      <extracomment>ui/editor/pages/sheets.py</extracomment>
      <translation>以車次、種別或車站尋找</translation>
    </message>
    <message>
      <source>Finding a path</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>正在尋找可用時段</translation>
    </message>
    <message>
      <source>Finished</source>
      <extracomment>ui/console/terms.py</extracomment>
      <translation>已到達終點</translation>
    </message>
    <message>
      <source>Fit to the window</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>配合視窗大小</translation>
    </message>
    <message>
      <source>Flickering indication</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>表示閃跳</translation>
    </message>
    <message>
      <source>Float or dock the panel in use</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>浮動或停駐目前的畫面</translation>
    </message>
    <message>
      <source>Follow</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>跟隨</translation>
    </message>
    <message>
      <source>Follow the clock</source>
      <extracomment>ui/graph/panel.py</extracomment>
      <translation>跟隨現在時刻</translation>
    </message>
    <message>
      <source>For {share} of them, that is estimated from a place shortly before it.</source>
      <extracomment>ui/reports/story.py</extracomment>
      <translation>其中 {share} 是由終點站前不遠處的紀錄推估。</translation>
    </message>
    <message>
      <source>Forecast</source>
      <extracomment>ui/graph/margins.py</extracomment>
      <translation>預測</translation>
    </message>
    <message>
      <source>Format</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>格式</translation>
    </message>
    <message>
      <source>Formed from {train}, which was late</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>前班 {train} 次編組晚到</translation>
    </message>
    <message>
      <source>Fragile spot</source>
      <extracomment>ui/graph/margins.py</extracomment>
      <translation>脆弱之處</translation>
    </message>
    <message>
      <source>Frames sent: {sent}, received: {received}, rejected: {rejected}</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>訊框送出：{sent}，收到：{received}，拒收：{rejected}</translation>
    </message>
    <message>
      <source>Freight</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>貨物</translation>
    </message>
    <message>
      <source>Friday</source>
      <extracomment>ui/editor/terms.py</extracomment>
      <translation>星期五</translation>
    </message>
    <message>
      <source>From</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>起站</translation>
    </message>
    <message>
      <source>From HH:MM</source>
      <extracomment>ui/replay/finder.py</extracomment>
      <translation>起 HH:MM</translation>
    </message>
    <message>
      <source>From before the train was due to start</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>早於列車表定始發時刻</translation>
    </message>
    <message>
      <source>From leaving one stop to leaving the next, at least half of five or more runs lost a minute, and so did the average run.</source>
      <extracomment>ui/reports/allowances.py</extracomment>
      <translation>自一站開車至下一停靠站開車，五班以上的列車中至少半數增延 1 分鐘，且平均增延也達 1 分鐘。</translation>
    </message>
    <message>
      <source>From stop to stop</source>
      <extracomment>ui/reports/allowances.py</extracomment>
      <translation>停靠站區間</translation>
    </message>
    <message>
      <source>From time</source>
      <extracomment>ui/graph/panel.py</extracomment>
      <translation>開始時刻</translation>
    </message>
    <message>
      <source>Full screen</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>全螢幕</translation>
    </message>
    <message>
      <source>GTFS</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>GTFS</translation>
    </message>
    <message>
      <source>Gains {time}</source>
      <extracomment>ui/console/advice/gains.py</extracomment>
      <translation>減延 {time}</translation>
    </message>
    <message>
      <source>Give a code that no other class has.</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>請輸入與其他種別不重複的代碼。</translation>
    </message>
    <message>
      <source>Give a whole number from {least} to {most}</source>
      <extracomment>ui/web/forms.py</extracomment>
      <translation>請輸入 {least} 到 {most} 的整數</translation>
    </message>
    <message>
      <source>Give a whole number from {least} to {most}.</source>
      <extracomment>ui/console/controls/forms.py</extracomment>
      <translation>請輸入 {least} 至 {most} 的整數。</translation>
    </message>
    <message>
      <source>Give it its next working</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>設定繼走、折返車次</translation>
    </message>
    <message>
      <source>Give it to this desk now</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>立即指派給此調度台</translation>
    </message>
    <message>
      <source>Go to HH:MM:SS</source>
      <extracomment>ui/replay/transport.py</extracomment>
      <translation>跳至 HH:MM:SS</translation>
    </message>
    <message>
      <source>Go to the panel</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>回到盤面</translation>
    </message>
    <message>
      <source>Go to the place</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>前往該地點</translation>
    </message>
    <message>
      <source>HH:MM, or leave empty if it stays</source>
      <extracomment>ui/console/advice/verbs.py</extracomment>
      <translation>時:分；若不解除請留白</translation>
    </message>
    <message>
      <source>HH:MM, or leave empty to hold until released</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>HH:MM；留空則留置到解除為止</translation>
    </message>
    <message>
      <source>Hand back to automatic</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>恢復自動控制</translation>
    </message>
    <message>
      <source>Hang up</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>掛斷</translation>
    </message>
    <message>
      <source>Headway</source>
      <extracomment>ui/editor/pages/conflicts.py</extracomment>
      <translation>列車間隔</translation>
    </message>
    <message>
      <source>Headway (seconds)</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>最小列車間隔（秒）</translation>
    </message>
    <message>
      <source>Healthy</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>正常</translation>
    </message>
    <message>
      <source>Held</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>留置</translation>
    </message>
    <message>
      <source>Held by the dispatcher</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>調度員扣車</translation>
    </message>
    <message>
      <source>Hide or show all panels</source>
      <extracomment>ui/editor/menus.py</extracomment>
      <translation>隱藏或顯示所有面板</translation>
    </message>
    <message>
      <source>High wind</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>強風</translation>
    </message>
    <message>
      <source>Hold</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>留置列車</translation>
    </message>
    <message>
      <source>Hold on {train} at {place}</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>{train} 次在{place}被扣車</translation>
    </message>
    <message>
      <source>Hold the list</source>
      <extracomment>ui/console/lists/traffic.py</extracomment>
      <translation>暫停更新清單</translation>
    </message>
    <message>
      <source>Holds</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>扣車</translation>
    </message>
    <message>
      <source>Hour</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>時段</translation>
    </message>
    <message>
      <source>Hours on a page</source>
      <extracomment>ui/graph/panel.py</extracomment>
      <translation>每頁時數</translation>
    </message>
    <message>
      <source>Hours to show it</source>
      <extracomment>ui/web/forms.py</extracomment>
      <translation>顯示時數</translation>
    </message>
    <message>
      <source>Idle polls and signs of life are counted, and not listed</source>
      <extracomment>ui/console/lists/traffic.py</extracomment>
      <translation>無變化的輪詢與存活訊號只計數，不列出</translation>
    </message>
    <message>
      <source>Import</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>匯入</translation>
    </message>
    <message>
      <source>Import a timetable</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>匯入時刻表</translation>
    </message>
    <message>
      <source>Import a timetable…</source>
      <extracomment>ui/editor/menus.py</extracomment>
      <translation>匯入時刻表…</translation>
    </message>
    <message>
      <source>In Local mode. A starting signal also needs departure permission.</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>就地模式。出發號誌機另需出發准許。</translation>
    </message>
    <message>
      <source>In a call with {callers}</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>通話中：{callers}</translation>
    </message>
    <message>
      <source>In all, trains lose {lost} and gain {gained} (min:s).</source>
      <extracomment>ui/console/advice/what_if.py</extracomment>
      <translation>各列車合計增延 {lost}，減少誤點 {gained}（分:秒）。</translation>
    </message>
    <message>
      <source>In the way of a refused command</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>造成指令被拒的妨礙</translation>
    </message>
    <message>
      <source>In use</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>使用中</translation>
    </message>
    <message>
      <source>Incident</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>事件</translation>
    </message>
    <message>
      <source>Incidents</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>事件數</translation>
    </message>
    <message>
      <source>Incoming train late</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>前班編組晚到</translation>
    </message>
    <message>
      <source>Indication</source>
      <extracomment>ars/journal/replay/search.py</extracomment>
      <translation>表示</translation>
    </message>
    <message>
      <source>Inferred: all other time lost. Changes of less than 90 seconds are carried forward to the next stop.</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>推定：其餘所有損失的時間。未滿 90 秒的變化併入下一停靠站。</translation>
    </message>
    <message>
      <source>Inferred: time lost where another train was just ahead, or came off a single line, while one of the two was 2 minutes late or more. The loss may exceed the other train's lateness by 5 minutes at most.</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>推定：另一列車緊鄰在前或正自單線區間駛來，且兩車之一誤點 2 分鐘以上時所損失的時間。損失最多只能比對方的誤點多 5 分鐘。</translation>
    </message>
    <message>
      <source>Inject</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>發生</translation>
    </message>
    <message>
      <source>Insert number</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>插入車次</translation>
    </message>
    <message>
      <source>Instructor</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>教官台</translation>
    </message>
    <message>
      <source>Intercom</source>
      <extracomment>ui/console/radio/verbs.py</extracomment>
      <translation>對講機</translation>
    </message>
    <message>
      <source>Intercom call</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>對講機來話</translation>
    </message>
    <message>
      <source>Interlocking</source>
      <extracomment>ctc/protocols/maintenance_views.py</extracomment>
      <translation>聯鎖裝置</translation>
    </message>
    <message>
      <source>Into</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>目標</translation>
    </message>
    <message>
      <source>It could not be finished: {cause}</source>
      <extracomment>ui/editor/jobs.py</extracomment>
      <translation>無法完成：{cause}</translation>
    </message>
    <message>
      <source>It is saved</source>
      <extracomment>ui/web/frame.py</extracomment>
      <translation>已儲存</translation>
    </message>
    <message>
      <source>It is saved, but not what you have typed since</source>
      <extracomment>ui/web/frame.py</extracomment>
      <translation>已儲存，但之後輸入的內容尚未儲存</translation>
    </message>
    <message>
      <source>Its next stop</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>下一停車站</translation>
    </message>
    <message>
      <source>Its number, or 0 to stop</source>
      <extracomment>ui/console/radio/verbs.py</extracomment>
      <translation>編號，0 為停止播放</translation>
    </message>
    <message>
      <source>Its primary delay, and its share of all the knock-on delay that followed. A wait is shared among the incidents that had made either of the two trains late.</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>事件的初始延誤，加上其後連帶延誤中應分攤的部分。每次等候，由使兩列車之一誤點的各事件分攤。</translation>
    </message>
    <message>
      <source>Journal</source>
      <extracomment>ui/replay/window.py</extracomment>
      <translation>行車紀錄</translation>
    </message>
    <message>
      <source>Journal format</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>日誌格式</translation>
    </message>
    <message>
      <source>Journal of {railway}</source>
      <extracomment>ui/replay/finder.py</extracomment>
      <translation>{railway} 行車紀錄</translation>
    </message>
    <message>
      <source>Journey</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>行駛區間</translation>
    </message>
    <message>
      <source>Keyboard cursor</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>鍵盤游標</translation>
    </message>
    <message>
      <source>Keys</source>
      <extracomment>ui/console/shortcuts.py</extracomment>
      <translation>按鍵</translation>
    </message>
    <message>
      <source>Kind</source>
      <extracomment>ars/journal/replay/listing.py</extracomment>
      <translation>種類</translation>
    </message>
    <message>
      <source>Kind of delay</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>延誤類別</translation>
    </message>
    <message>
      <source>Knock-on</source>
      <extracomment>ui/reports/charts.py</extracomment>
      <translation>連帶延誤</translation>
    </message>
    <message>
      <source>Knock-on (min)</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>連帶延誤（分）</translation>
    </message>
    <message>
      <source>Knock-on delay</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>連帶延誤</translation>
    </message>
    <message>
      <source>Knock-on per train (min)</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>每班連帶延誤（分）</translation>
    </message>
    <message>
      <source>LEU {number} has failed</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>LEU {number} 故障</translation>
    </message>
    <message>
      <source>LEUs: {count}</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>LEU 數量：{count}</translation>
    </message>
    <message>
      <source>Language</source>
      <extracomment>ui/reports/window.py</extracomment>
      <translation>語言</translation>
    </message>
    <message>
      <source>Last heard at</source>
      <extracomment>ui/web/frame.py</extracomment>
      <translation>最後更新</translation>
    </message>
    <message>
      <source>Last known position</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>最後已知位置</translation>
    </message>
    <message>
      <source>Last station</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>訖站</translation>
    </message>
    <message>
      <source>Last text shown: {text}</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>最近顯示：{text}</translation>
    </message>
    <message>
      <source>Last throw</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>最近扳轉</translation>
    </message>
    <message>
      <source>Lasted (min)</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>持續（分）</translation>
    </message>
    <message>
      <source>Lasts (min)</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>持續分鐘數</translation>
    </message>
    <message>
      <source>Late</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>誤點</translation>
    </message>
    <message>
      <source>Late (min)</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>誤點（分）</translation>
    </message>
    <message>
      <source>Late day after day</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>經常誤點的車次</translation>
    </message>
    <message>
      <source>Late in (min)</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>到達延誤（分）</translation>
    </message>
    <message>
      <source>Late indications</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>表示延遲</translation>
    </message>
    <message>
      <source>Late runs</source>
      <extracomment>ui/reports/allowances.py</extracomment>
      <translation>誤點班次</translation>
    </message>
    <message>
      <source>Late so far</source>
      <extracomment>ui/web/screens/trains.py</extracomment>
      <translation>目前誤點</translation>
    </message>
    <message>
      <source>Late start</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>始發晚開</translation>
    </message>
    <message>
      <source>Late start of {train} at {place}</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>{train} 次在{place}始發晚開</translation>
    </message>
    <message>
      <source>Late when first seen</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>首筆紀錄即已誤點</translation>
    </message>
    <message>
      <source>Lateness</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>誤點時分</translation>
    </message>
    <message>
      <source>Lateness made up from the timetable's allowances. Primary and knock-on delay, less time regained, add up to each train's final lateness.</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>利用時刻表寬裕追回的時分。初始延誤加連帶延誤，再減趕點時分，即為各列車的最終誤點。</translation>
    </message>
    <message>
      <source>Lateness of {train}, in minutes</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>{train} 次的誤點（分）</translation>
    </message>
    <message>
      <source>Later times follow</source>
      <extracomment>ui/editor/pages/sheets.py</extracomment>
      <translation>後續時刻連動</translation>
    </message>
    <message>
      <source>Leading</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>主用</translation>
    </message>
    <message>
      <source>Leaves</source>
      <extracomment>ui/web/screens/parts.py</extracomment>
      <translation>開車</translation>
    </message>
    <message>
      <source>Legend</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>圖例</translation>
    </message>
    <message>
      <source>Length (m)</source>
      <extracomment>ui/editor/models/patterns.py</extracomment>
      <translation>車長（公尺）</translation>
    </message>
    <message>
      <source>Level crossing</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>平交道</translation>
    </message>
    <message>
      <source>Level crossing fault</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>平交道故障</translation>
    </message>
    <message>
      <source>Level crossing fault (flashes)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>平交道故障（閃）</translation>
    </message>
    <message>
      <source>Level crossing worked by starting routes</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>與出發有關的平交道</translation>
    </message>
    <message>
      <source>Level crossings</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>平交道狀態監視</translation>
    </message>
    <message>
      <source>Lie</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>方位</translation>
    </message>
    <message>
      <source>Lift block</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>解除封鎖</translation>
    </message>
    <message>
      <source>Like</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>參照種別</translation>
    </message>
    <message>
      <source>Line</source>
      <extracomment>ui/web/screens/trains.py</extracomment>
      <translation>路線</translation>
    </message>
    <message>
      <source>Line {number} is lost: {cause}</source>
      <extracomment>ctc/protocols/fieldbus/links/krsa.py</extracomment>
      <translation>第 {number} 傳輸線中斷：{cause}</translation>
    </message>
    <message>
      <source>Line {number} is working</source>
      <extracomment>ctc/protocols/fieldbus/links/krsa.py</extracomment>
      <translation>第 {number} 傳輸線正常</translation>
    </message>
    <message>
      <source>Lineside</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>沿線設備</translation>
    </message>
    <message>
      <source>Lineside electronic units</source>
      <extracomment>ctc/protocols/maintenance_views.py</extracomment>
      <translation>道旁電子單元</translation>
    </message>
    <message>
      <source>Link</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>傳送線路</translation>
    </message>
    <message>
      <source>Link lost</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>斷訊</translation>
    </message>
    <message>
      <source>Link status</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>傳送線路監視</translation>
    </message>
    <message>
      <source>Links</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>傳送線路</translation>
    </message>
    <message>
      <source>Listen</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>監聽</translation>
    </message>
    <message>
      <source>Listen to a car</source>
      <extracomment>ctc/protocols/otc/views.py</extracomment>
      <translation>車廂監聽</translation>
    </message>
    <message>
      <source>Listening at {callers}</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>監聽中：{callers}</translation>
    </message>
    <message>
      <source>Live</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>通電</translation>
    </message>
    <message>
      <source>Load the demo day</source>
      <extracomment>ui/editor/window.py</extracomment>
      <translation>載入示範時刻表</translation>
    </message>
    <message>
      <source>Local (L)</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>就地 (L)</translation>
    </message>
    <message>
      <source>Local mode</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>就地控制</translation>
    </message>
    <message>
      <source>Local panel</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>就地控制盤</translation>
    </message>
    <message>
      <source>Locked</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>鎖錠</translation>
    </message>
    <message>
      <source>Log in</source>
      <extracomment>ui/remote/login.py</extracomment>
      <translation>登入</translation>
    </message>
    <message>
      <source>Log in to meetpass</source>
      <extracomment>ui/remote/login.py</extracomment>
      <translation>登入 meetpass</translation>
    </message>
    <message>
      <source>Log in to {url}</source>
      <extracomment>ui/remote/login.py</extracomment>
      <translation>登入 {url}</translation>
    </message>
    <message>
      <source>Log out</source>
      <extracomment>ui/web/frame.py</extracomment>
      <translation>登出</translation>
    </message>
    <message>
      <source>Long dwell</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>停站逾時</translation>
    </message>
    <message>
      <source>Long dwell of {train} at {place}</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>{train} 次在{place}停站逾時</translation>
    </message>
    <message>
      <source>Look up</source>
      <extracomment>ui/web/forms.py</extracomment>
      <translation>查詢</translation>
    </message>
    <message>
      <source>Loses {time}</source>
      <extracomment>ui/console/advice/gains.py</extracomment>
      <translation>增延 {time}</translation>
    </message>
    <message>
      <source>Loss of shunt</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>軌道電路分路不良</translation>
    </message>
    <message>
      <source>Lost (min)</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>延誤（分）</translation>
    </message>
    <message>
      <source>Lost 1 min or more</source>
      <extracomment>ui/reports/allowances.py</extracomment>
      <translation>增延 1 分以上</translation>
    </message>
    <message>
      <source>Lost a day</source>
      <extracomment>ui/editor/pages/trial.py</extracomment>
      <translation>每日損失</translation>
    </message>
    <message>
      <source>Lost indications</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>表示遺失</translation>
    </message>
    <message>
      <source>Lost on the way</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>途中增延</translation>
    </message>
    <message>
      <source>Lost radio messages</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>無線電訊息遺失</translation>
    </message>
    <message>
      <source>MAINT</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>保養</translation>
    </message>
    <message>
      <source>MT</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>保</translation>
    </message>
    <message>
      <source>Main menu</source>
      <extracomment>ui/web/frame.py</extracomment>
      <translation>主畫面選單</translation>
    </message>
    <message>
      <source>Maintenance area</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>保養區</translation>
    </message>
    <message>
      <source>Maintenance call</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>維修呼喚</translation>
    </message>
    <message>
      <source>Maintenance is permitted at {place}</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>{place}准保養中</translation>
    </message>
    <message>
      <source>Maintenance links</source>
      <extracomment>ui/web/menus.py</extracomment>
      <translation>維護連線</translation>
    </message>
    <message>
      <source>Maintenance permitted</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>准保養</translation>
    </message>
    <message>
      <source>Maintenance support</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>維護支援</translation>
    </message>
    <message>
      <source>Maintenance support system</source>
      <extracomment>ctc/protocols/maintenance_views.py</extracomment>
      <translation>維護支援系統</translation>
    </message>
    <message>
      <source>Manual</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>手動</translation>
    </message>
    <message>
      <source>Manual signals</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>手動號誌機</translation>
    </message>
    <message>
      <source>Mean late</source>
      <extracomment>ui/editor/pages/trial.py</extracomment>
      <translation>平均誤點</translation>
    </message>
    <message>
      <source>Mean late (min)</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>平均誤點（分）</translation>
    </message>
    <message>
      <source>Mean lateness on arrival, hour by hour</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>各時段平均到站誤點</translation>
    </message>
    <message>
      <source>Mean loss (min)</source>
      <extracomment>ui/reports/allowances.py</extracomment>
      <translation>平均增延（分）</translation>
    </message>
    <message>
      <source>Mean of worst (min)</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>最大誤點平均（分）</translation>
    </message>
    <message>
      <source>Mean regained (min)</source>
      <extracomment>ui/reports/allowances.py</extracomment>
      <translation>平均趕點（分）</translation>
    </message>
    <message>
      <source>Meets</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>交會</translation>
    </message>
    <message>
      <source>Merge a plan into another</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>合成計畫</translation>
    </message>
    <message>
      <source>Merge two trains end to end</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>前後合成兩列車</translation>
    </message>
    <message>
      <source>Merge, replacing trains of the same number</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>合成，並取代相同車次</translation>
    </message>
    <message>
      <source>Merge…</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>合成…</translation>
    </message>
    <message>
      <source>Message</source>
      <extracomment>ui/console/lists/traffic.py</extracomment>
      <translation>訊息</translation>
    </message>
    <message>
      <source>Minutes</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>分鐘</translation>
    </message>
    <message>
      <source>Minutes at each station</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>各站時分（分）</translation>
    </message>
    <message>
      <source>Minutes late</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>誤點分鐘</translation>
    </message>
    <message>
      <source>Minutes late so far</source>
      <extracomment>ui/web/screens/running.py</extracomment>
      <translation>目前誤點分鐘數</translation>
    </message>
    <message>
      <source>Minutes later (minus for earlier)</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>延後分鐘數（負數為提前）</translation>
    </message>
    <message>
      <source>Minutes lost and regained, day by day</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>各日延誤與趕點（分）</translation>
    </message>
    <message>
      <source>Minutes lost and regained, hour by hour</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>各時段延誤與趕點（分）</translation>
    </message>
    <message>
      <source>Mode</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>模式</translation>
    </message>
    <message>
      <source>Mode: {mode}</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>模式：{mode}</translation>
    </message>
    <message>
      <source>Monday</source>
      <extracomment>ui/editor/terms.py</extracomment>
      <translation>星期一</translation>
    </message>
    <message>
      <source>More trains</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>增加列車數</translation>
    </message>
    <message>
      <source>More trains behind</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>客滿燈：還有其他列車</translation>
    </message>
    <message>
      <source>Most often late: {trains}.</source>
      <extracomment>ui/reports/story.py</extracomment>
      <translation>最常誤點：{trains}。</translation>
    </message>
    <message>
      <source>Most time was lost at {place} ({there}), and in the hour {hour} ({then}).</source>
      <extracomment>ui/reports/story.py</extracomment>
      <translation>延誤最多的車站是{place}（{there}），時段是 {hour}（{then}）。</translation>
    </message>
    <message>
      <source>Motor current</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>動作電流</translation>
    </message>
    <message>
      <source>Move a meet or an overtake</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>變更交會站或待避站</translation>
    </message>
    <message>
      <source>Move a plan</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>移動計畫</translation>
    </message>
    <message>
      <source>Move along the line</source>
      <extracomment>ui/console/shortcuts.py</extracomment>
      <translation>沿路線移動</translation>
    </message>
    <message>
      <source>Move number</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>搬移車次</translation>
    </message>
    <message>
      <source>Move the cursor</source>
      <extracomment>ui/console/shortcuts.py</extracomment>
      <translation>移動游標</translation>
    </message>
    <message>
      <source>Move trains</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>移動列車</translation>
    </message>
    <message>
      <source>Move…</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>移動…</translation>
    </message>
    <message>
      <source>Moving</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>扳轉中</translation>
    </message>
    <message>
      <source>Mute</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>靜音</translation>
    </message>
    <message>
      <source>Name</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>名稱</translation>
    </message>
    <message>
      <source>Net (min)</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>淨增（分）</translation>
    </message>
    <message>
      <source>Never saved</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>尚未儲存</translation>
    </message>
    <message>
      <source>New</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>未確認</translation>
    </message>
    <message>
      <source>New alarms: {count}</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>未確認警報：{count}</translation>
    </message>
    <message>
      <source>New train</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>新增列車</translation>
    </message>
    <message>
      <source>New train…</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>新增列車…</translation>
    </message>
    <message>
      <source>New, now over</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>未確認，已恢復</translation>
    </message>
    <message>
      <source>Newer</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>較新</translation>
    </message>
    <message>
      <source>Next advice</source>
      <extracomment>ui/console/advice/offers.py</extracomment>
      <translation>下一則建議</translation>
    </message>
    <message>
      <source>Next conflict</source>
      <extracomment>ui/editor/pages/conflicts.py</extracomment>
      <translation>下一個衝突</translation>
    </message>
    <message>
      <source>Next stop</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>下一停車站</translation>
    </message>
    <message>
      <source>Next working</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>繼走、折返車次</translation>
    </message>
    <message>
      <source>No advice</source>
      <extracomment>ui/console/advice/screen.py</extracomment>
      <translation>目前沒有建議</translation>
    </message>
    <message>
      <source>No alarms</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>沒有警報</translation>
    </message>
    <message>
      <source>No arrival was recorded.</source>
      <extracomment>ui/reports/story.py</extracomment>
      <translation>沒有到達實績。</translation>
    </message>
    <message>
      <source>No block, hold or alarm is open here.</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>此區沒有未解除的封鎖、扣車或警報。</translation>
    </message>
    <message>
      <source>No blocks</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>沒有封鎖</translation>
    </message>
    <message>
      <source>No cause code</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>未填原因代碼</translation>
    </message>
    <message>
      <source>No central faults today</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>本日無中央裝置故障</translation>
    </message>
    <message>
      <source>No change</source>
      <extracomment>ui/console/advice/gains.py</extracomment>
      <translation>不變</translation>
    </message>
    <message>
      <source>No classes</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>沒有列車種別</translation>
    </message>
    <message>
      <source>No comparison</source>
      <extracomment>ui/reports/filters.py</extracomment>
      <translation>不比較</translation>
    </message>
    <message>
      <source>No conflicts</source>
      <extracomment>ui/editor/pages/conflicts.py</extracomment>
      <translation>沒有衝突</translation>
    </message>
    <message>
      <source>No current curve yet</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>尚無電流曲線</translation>
    </message>
    <message>
      <source>No day of the previous period is recorded.</source>
      <extracomment>ui/reports/window.py</extracomment>
      <translation>前期沒有任何一天的紀錄。</translation>
    </message>
    <message>
      <source>No decisions yet</source>
      <extracomment>ui/console/lists/decisions.py</extracomment>
      <translation>尚無運轉整理</translation>
    </message>
    <message>
      <source>No delay spread to another train.</source>
      <extracomment>ui/editor/pages/trial.py</extracomment>
      <translation>沒有延誤波及其他列車。</translation>
    </message>
    <message>
      <source>No desk: only watch</source>
      <extracomment>ui/remote/login.py</extracomment>
      <translation>不使用調度台：僅監看</translation>
    </message>
    <message>
      <source>No entries to show</source>
      <extracomment>ui/replay/finder.py</extracomment>
      <translation>沒有可顯示的紀錄</translation>
    </message>
    <message>
      <source>No equipment failed.</source>
      <extracomment>ui/reports/story.py</extracomment>
      <translation>沒有設備故障。</translation>
    </message>
    <message>
      <source>No faults</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>沒有故障</translation>
    </message>
    <message>
      <source>No incidents</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>沒有事故</translation>
    </message>
    <message>
      <source>No indication</source>
      <extracomment>ui/web/screens/parts.py</extracomment>
      <translation>無表示</translation>
    </message>
    <message>
      <source>No maintenance links. They are set up in the field file.</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>沒有維護連線。請在現場設定檔中設定。</translation>
    </message>
    <message>
      <source>No monitored points have been thrown yet</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>受監測的轉轍器尚未扳轉</translation>
    </message>
    <message>
      <source>No more trains</source>
      <extracomment>ui/web/screens/station.py</extracomment>
      <translation>已無後續列車</translation>
    </message>
    <message>
      <source>No new alarms</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>無未確認警報</translation>
    </message>
    <message>
      <source>No notices</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>沒有通告</translation>
    </message>
    <message>
      <source>No peer reports a fault</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>沒有設備回報故障</translation>
    </message>
    <message>
      <source>No points</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>沒有轉轍器</translation>
    </message>
    <message>
      <source>No route leads from {signal} to {exit}.</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>{signal}沒有通往{exit}的進路。</translation>
    </message>
    <message>
      <source>No routes</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>沒有進路</translation>
    </message>
    <message>
      <source>No signalling faults today</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>本日無號誌裝置故障</translation>
    </message>
    <message>
      <source>No station is called “{words}”.</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>沒有名為「{words}」的車站。</translation>
    </message>
    <message>
      <source>No stations</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>沒有車站</translation>
    </message>
    <message>
      <source>No stored routes</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>沒有儲存的進路</translation>
    </message>
    <message>
      <source>No target</source>
      <extracomment>ui/reports/filters.py</extracomment>
      <translation>無目標</translation>
    </message>
    <message>
      <source>No track</source>
      <extracomment>ui/graph/margins.py</extracomment>
      <translation>無股道</translation>
    </message>
    <message>
      <source>No track circuit is monitored</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>沒有受監測的軌道電路</translation>
    </message>
    <message>
      <source>No train gains or loses.</source>
      <extracomment>ui/console/advice/what_if.py</extracomment>
      <translation>各列車的誤點不變。</translation>
    </message>
    <message>
      <source>No train has been seen beyond {circuit}</source>
      <extracomment>ctc/interlocking/release.py</extracomment>
      <translation>{circuit}前方尚未檢知列車</translation>
    </message>
    <message>
      <source>No train has used {route}</source>
      <extracomment>ctc/interlocking/release.py</extracomment>
      <translation>尚無列車使用{route}</translation>
    </message>
    <message>
      <source>No train is running here</source>
      <extracomment>ui/web/screens/trains.py</extracomment>
      <translation>目前沒有運行中的列車</translation>
    </message>
    <message>
      <source>No train makes this journey</source>
      <extracomment>ui/web/screens/station.py</extracomment>
      <translation>沒有符合的列車</translation>
    </message>
    <message>
      <source>No train or station matches “{words}”.</source>
      <extracomment>ui/console/search.py</extracomment>
      <translation>沒有符合「{words}」的車次或車站。</translation>
    </message>
    <message>
      <source>No train was cancelled.</source>
      <extracomment>ui/reports/story.py</extracomment>
      <translation>沒有列車停駛。</translation>
    </message>
    <message>
      <source>No trains</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>沒有列車</translation>
    </message>
    <message>
      <source>No voltages yet</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>尚無電壓資料</translation>
    </message>
    <message>
      <source>No.</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>編號</translation>
    </message>
    <message>
      <source>Nobody</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>無人</translation>
    </message>
    <message>
      <source>None</source>
      <extracomment>ui/editor/pages/trial.py</extracomment>
      <translation>無</translation>
    </message>
    <message>
      <source>Normal</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>定位</translation>
    </message>
    <message>
      <source>Normal throw</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>正常扳轉</translation>
    </message>
    <message>
      <source>Not answering</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>無回應</translation>
    </message>
    <message>
      <source>Not in the records</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>沒有紀錄</translation>
    </message>
    <message>
      <source>Not in the timetable</source>
      <extracomment>ui/console/terms.py</extracomment>
      <translation>不在時刻表中</translation>
    </message>
    <message>
      <source>Not set</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>未設定</translation>
    </message>
    <message>
      <source>Not started</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>尚未始發</translation>
    </message>
    <message>
      <source>Not taken</source>
      <extracomment>ui/console/lists/decisions.py</extracomment>
      <translation>未採用</translation>
    </message>
    <message>
      <source>Not yet started</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>尚未開行</translation>
    </message>
    <message>
      <source>Note</source>
      <extracomment>ui/editor/filing.py</extracomment>
      <translation>備註</translation>
    </message>
    <message>
      <source>Nothing but polls so far</source>
      <extracomment>ui/console/lists/traffic.py</extracomment>
      <translation>目前只有輪詢</translation>
    </message>
    <message>
      <source>Nothing can be imported until the errors are put right.</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>錯誤更正之前，不會匯入任何資料。</translation>
    </message>
    <message>
      <source>Nothing has come from the centre for 10 seconds. Every indication is unknown.</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>中央已斷訊 10 秒，所有表示均為不明。</translation>
    </message>
    <message>
      <source>Nothing more</source>
      <extracomment>ui/console/advice/what_if.py</extracomment>
      <translation>無其他處置</translation>
    </message>
    <message>
      <source>Nothing to report.</source>
      <extracomment>ui/reports/charts.py</extracomment>
      <translation>無。</translation>
    </message>
    <message>
      <source>Notice</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>注意</translation>
    </message>
    <message>
      <source>Now</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>立即</translation>
    </message>
    <message>
      <source>Numbers go up by</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>車次遞增</translation>
    </message>
    <message>
      <source>Observed</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>實際</translation>
    </message>
    <message>
      <source>Observed running</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>實際運轉紀錄</translation>
    </message>
    <message>
      <source>Occasions</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>次數</translation>
    </message>
    <message>
      <source>Occupied</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>有車</translation>
    </message>
    <message>
      <source>Occupied track circuit</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>佔用中的軌道電路</translation>
    </message>
    <message>
      <source>Of a train that the timetable lacks</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>時刻表中沒有該車次</translation>
    </message>
    <message>
      <source>Of five or more runs that left a stop 3 minutes late or more, at least half had regained 2 minutes on leaving the next, and so had the average one.</source>
      <extracomment>ui/reports/allowances.py</extracomment>
      <translation>誤點 3 分鐘以上開車的列車達五班以上，其中至少半數在下一停靠站開車時已趕點 2 分鐘，且平均趕點也達 2 分鐘。</translation>
    </message>
    <message>
      <source>Of those, estimated</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>其中推估</translation>
    </message>
    <message>
      <source>Off</source>
      <extracomment>ui/console/advice/screen.py</extracomment>
      <translation>關閉</translation>
    </message>
    <message>
      <source>Off automatic</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>手動控制</translation>
    </message>
    <message>
      <source>Off the train's route</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>不在該列車的行駛路線上</translation>
    </message>
    <message>
      <source>Offer it to this desk</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>交接給此調度台</translation>
    </message>
    <message>
      <source>Offered to</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>待交接給</translation>
    </message>
    <message>
      <source>Offered, not yet on a track</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>待始發，尚未進入股道</translation>
    </message>
    <message>
      <source>Older</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>較舊</translation>
    </message>
    <message>
      <source>On the terminals now</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>目前顯示的通告</translation>
    </message>
    <message>
      <source>On this desk</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>本調度台</translation>
    </message>
    <message>
      <source>On time</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>準點</translation>
    </message>
    <message>
      <source>On time within</source>
      <extracomment>ui/reports/filters.py</extracomment>
      <translation>準點門檻</translation>
    </message>
    <message>
      <source>On-board controller</source>
      <extracomment>ctc/protocols/maintenance_views.py</extracomment>
      <translation>車載控制器</translation>
    </message>
    <message>
      <source>On-board display failure</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>車上顯示器故障</translation>
    </message>
    <message>
      <source>Only a forecast</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>僅為預測</translation>
    </message>
    <message>
      <source>Only the centre can permit a departure</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>只有中央能給予出發准許</translation>
    </message>
    <message>
      <source>Only the first {count} entries are shown and printed. Export has them all.</source>
      <extracomment>ui/replay/finder.py</extracomment>
      <translation>僅顯示及列印前 {count} 筆；匯出則包含全部。</translation>
    </message>
    <message>
      <source>Only those that the records call cancelled. A train that they lack may have run or not.</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>僅列出紀錄中註明停駛者。紀錄中沒有的列車，無法得知是否開行。</translation>
    </message>
    <message>
      <source>Open</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>開啟</translation>
    </message>
    <message>
      <source>Open in this area</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>此區未結事項</translation>
    </message>
    <message>
      <source>Open sessions</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>登入數</translation>
    </message>
    <message>
      <source>Open the station or the train</source>
      <extracomment>ui/console/shortcuts.py</extracomment>
      <translation>開啟車站或列車</translation>
    </message>
    <message>
      <source>Open to the road</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>開放通行</translation>
    </message>
    <message>
      <source>Opening the replay…</source>
      <extracomment>ui/reports/window.py</extracomment>
      <translation>正在開啟重播…</translation>
    </message>
    <message>
      <source>Operator</source>
      <extracomment>ars/journal/replay/listing.py</extracomment>
      <translation>操作員</translation>
    </message>
    <message>
      <source>Operator or desk</source>
      <extracomment>ui/replay/finder.py</extracomment>
      <translation>操作員或調度台</translation>
    </message>
    <message>
      <source>Opposing trains</source>
      <extracomment>ui/editor/pages/conflicts.py</extracomment>
      <translation>單線對向衝突</translation>
    </message>
    <message>
      <source>Optimiser</source>
      <extracomment>ui/console/advice/screen.py</extracomment>
      <translation>最佳化</translation>
    </message>
    <message>
      <source>Optimiser in {area}: {mode}</source>
      <extracomment>ui/console/advice/screen.py</extracomment>
      <translation>{area}的最佳化：{mode}</translation>
    </message>
    <message>
      <source>Order</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>順序</translation>
    </message>
    <message>
      <source>Origin station</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>起站</translation>
    </message>
    <message>
      <source>Other cause</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>其他原因</translation>
    </message>
    <message>
      <source>Other level crossing</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>與出發無關的平交道</translation>
    </message>
    <message>
      <source>Other run</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>另一次運轉</translation>
    </message>
    <message>
      <source>Other train</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>對象列車</translation>
    </message>
    <message>
      <source>Other trains</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>其他列車</translation>
    </message>
    <message>
      <source>Out of date</source>
      <extracomment>ui/web/frame.py</extracomment>
      <translation>資料已過時</translation>
    </message>
    <message>
      <source>Outcome</source>
      <extracomment>ui/console/lists/decisions.py</extracomment>
      <translation>結果</translation>
    </message>
    <message>
      <source>Outside cause</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>外部因素</translation>
    </message>
    <message>
      <source>Over</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>已恢復</translation>
    </message>
    <message>
      <source>Overview</source>
      <extracomment>ui/console/panels.py</extracomment>
      <translation>全視圖</translation>
    </message>
    <message>
      <source>Page {page} of {pages}</source>
      <extracomment>ui/graph/pages.py</extracomment>
      <translation>第 {page} 頁，共 {pages} 頁</translation>
    </message>
    <message>
      <source>Paper</source>
      <extracomment>ui/graph/panel.py</extracomment>
      <translation>紙張</translation>
    </message>
    <message>
      <source>Part</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>部位</translation>
    </message>
    <message>
      <source>Partly cancelled</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>部分停駛</translation>
    </message>
    <message>
      <source>Passenger information</source>
      <extracomment>ui/web/menus.py</extracomment>
      <translation>旅客資訊</translation>
    </message>
    <message>
      <source>Passengers</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>旅客</translation>
    </message>
    <message>
      <source>Passes</source>
      <extracomment>ui/web/screens/station.py</extracomment>
      <translation>通過</translation>
    </message>
    <message>
      <source>Password</source>
      <extracomment>ui/remote/login.py</extracomment>
      <translation>密碼</translation>
    </message>
    <message>
      <source>Paste</source>
      <extracomment>ui/editor/menus.py</extracomment>
      <translation>貼上</translation>
    </message>
    <message>
      <source>Path of the graph</source>
      <extracomment>ui/graph/panel.py</extracomment>
      <translation>運行圖的區間</translation>
    </message>
    <message>
      <source>Path…</source>
      <extracomment>ui/graph/panel.py</extracomment>
      <translation>區間…</translation>
    </message>
    <message>
      <source>Patterns</source>
      <extracomment>ui/editor/menus.py</extracomment>
      <translation>行車模式</translation>
    </message>
    <message>
      <source>Pause</source>
      <extracomment>ui/console/clock.py</extracomment>
      <translation>暫停</translation>
    </message>
    <message>
      <source>Paused</source>
      <extracomment>ui/console/clock.py</extracomment>
      <translation>暫停中</translation>
    </message>
    <message>
      <source>Peers</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>連線設備</translation>
    </message>
    <message>
      <source>Period or run</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>期間或運轉</translation>
    </message>
    <message>
      <source>Permanent way</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>路線設備</translation>
    </message>
    <message>
      <source>Phase {phase}</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>{phase} 相</translation>
    </message>
    <message>
      <source>Pick entrance and exit, then set</source>
      <extracomment>ui/console/shortcuts.py</extracomment>
      <translation>依序選擇起點、到點，再設定進路</translation>
    </message>
    <message>
      <source>Plan</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>計畫</translation>
    </message>
    <message>
      <source>Plans and calendar</source>
      <extracomment>ui/editor/menus.py</extracomment>
      <translation>計畫與行事曆</translation>
    </message>
    <message>
      <source>Play a recording</source>
      <extracomment>ctc/protocols/otc/views.py</extracomment>
      <translation>播放預錄廣播</translation>
    </message>
    <message>
      <source>Point machines</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>轉轍器</translation>
    </message>
    <message>
      <source>Points</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>轉轍器</translation>
    </message>
    <message>
      <source>Points failed</source>
      <extracomment>ui/console/panel/tips.py</extracomment>
      <translation>轉轍器故障</translation>
    </message>
    <message>
      <source>Points failed (double flash)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>轉轍器故障（雙閃）</translation>
    </message>
    <message>
      <source>Points failure</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>轉轍器故障</translation>
    </message>
    <message>
      <source>Points moving</source>
      <extracomment>ui/console/panel/tips.py</extracomment>
      <translation>轉轍器扳轉中</translation>
    </message>
    <message>
      <source>Points moving (single flash)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>轉轍器扳轉中（單閃）</translation>
    </message>
    <message>
      <source>Points normal</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>轉轍器定位</translation>
    </message>
    <message>
      <source>Points reverse</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>轉轍器反位</translation>
    </message>
    <message>
      <source>Position</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>佔線地點</translation>
    </message>
    <message>
      <source>Position unknown</source>
      <extracomment>ui/web/screens/parts.py</extracomment>
      <translation>位置不明</translation>
    </message>
    <message>
      <source>Possible exit</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>可選的到點</translation>
    </message>
    <message>
      <source>Power</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>供電</translation>
    </message>
    <message>
      <source>Power supply</source>
      <extracomment>ctc/protocols/maintenance_views.py</extracomment>
      <translation>電力設備</translation>
    </message>
    <message>
      <source>Present</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>未排除</translation>
    </message>
    <message>
      <source>Present faults</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>未排除的故障</translation>
    </message>
    <message>
      <source>Primary</source>
      <extracomment>ui/reports/charts.py</extracomment>
      <translation>初始延誤</translation>
    </message>
    <message>
      <source>Primary (min)</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>初始延誤（分）</translation>
    </message>
    <message>
      <source>Primary and knock-on delay are inferred from where the trains were.</source>
      <extracomment>ui/reports/story.py</extracomment>
      <translation>初始延誤與連帶延誤是由列車位置推定的。</translation>
    </message>
    <message>
      <source>Primary delay</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>初始延誤</translation>
    </message>
    <message>
      <source>Primary per train (min)</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>每班初始延誤（分）</translation>
    </message>
    <message>
      <source>Print the graph</source>
      <extracomment>ui/graph/panel.py</extracomment>
      <translation>列印運行圖</translation>
    </message>
    <message>
      <source>Print…</source>
      <extracomment>ui/graph/panel.py</extracomment>
      <translation>列印…</translation>
    </message>
    <message>
      <source>Priority routes</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>優先進路模式</translation>
    </message>
    <message>
      <source>Proposal</source>
      <extracomment>ui/graph/margins.py</extracomment>
      <translation>建議案</translation>
    </message>
    <message>
      <source>Punctuality</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>準點率</translation>
    </message>
    <message>
      <source>Punctuality and delays</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>準點與延誤分析</translation>
    </message>
    <message>
      <source>Punctuality and lateness on arrival, with the time that was lost and regained.</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>到站準點率與誤點，以及延誤與趕點時分。</translation>
    </message>
    <message>
      <source>Punctuality at the destination</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>終點站準點率</translation>
    </message>
    <message>
      <source>Put right</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>修復時刻</translation>
    </message>
    <message>
      <source>Quit</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>結束</translation>
    </message>
    <message>
      <source>Radi&amp;o</source>
      <extracomment>ui/console/radio/verbs.py</extracomment>
      <translation>無線電(&amp;O)</translation>
    </message>
    <message>
      <source>Radio {issi}</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>無線電 {issi}</translation>
    </message>
    <message>
      <source>Radio {issi} did not answer message {number}</source>
      <extracomment>ars/runtime/links/radio_entry.py</extracomment>
      <translation>無線電 {issi} 未回應第 {number} 號訊息</translation>
    </message>
    <message>
      <source>Railway</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>路網</translation>
    </message>
    <message>
      <source>Railway line</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>線別</translation>
    </message>
    <message>
      <source>Raised: {alarm}</source>
      <extracomment>ctc/protocols/fieldbus/links/mss.py</extracomment>
      <translation>發生：{alarm}</translation>
    </message>
    <message>
      <source>Ran in full</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>全程行駛</translation>
    </message>
    <message>
      <source>Rank</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>等級</translation>
    </message>
    <message>
      <source>Rank 1 is the highest. Faint classes are the railway's own.</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>等級 1 最高。淡色的種別來自路線資料。</translation>
    </message>
    <message>
      <source>Read only: {cause}</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>僅供檢視：{cause}</translation>
    </message>
    <message>
      <source>Read the records again</source>
      <extracomment>ui/reports/window.py</extracomment>
      <translation>重新讀取紀錄</translation>
    </message>
    <message>
      <source>Reading</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>讀取中</translation>
    </message>
    <message>
      <source>Ready to set: {route}</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>可設定：{route}</translation>
    </message>
    <message>
      <source>Ready to start</source>
      <extracomment>ui/console/terms.py</extracomment>
      <translation>待始發</translation>
    </message>
    <message>
      <source>Reason</source>
      <extracomment>ui/console/advice/verbs.py</extracomment>
      <translation>原因</translation>
    </message>
    <message>
      <source>Received</source>
      <extracomment>ui/console/lists/traffic.py</extracomment>
      <translation>接收</translation>
    </message>
    <message>
      <source>Record a cause</source>
      <extracomment>ui/web/forms.py</extracomment>
      <translation>登錄故障原因</translation>
    </message>
    <message>
      <source>Recording</source>
      <extracomment>ui/console/radio/verbs.py</extracomment>
      <translation>預錄廣播</translation>
    </message>
    <message>
      <source>Recovered</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>已排除</translation>
    </message>
    <message>
      <source>Redo</source>
      <extracomment>ui/editor/menus.py</extracomment>
      <translation>重做</translation>
    </message>
    <message>
      <source>Refused: {cause}</source>
      <extracomment>ui/console/advice/what_if.py</extracomment>
      <translation>拒絕：{cause}</translation>
    </message>
    <message>
      <source>Regained</source>
      <extracomment>ui/reports/charts.py</extracomment>
      <translation>趕點</translation>
    </message>
    <message>
      <source>Regained (min)</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>趕點（分）</translation>
    </message>
    <message>
      <source>Regained 2 min or more</source>
      <extracomment>ui/reports/allowances.py</extracomment>
      <translation>趕點 2 分以上</translation>
    </message>
    <message>
      <source>Region</source>
      <extracomment>ui/console/panels.py</extracomment>
      <translation>區域</translation>
    </message>
    <message>
      <source>Rejected</source>
      <extracomment>ui/console/lists/traffic.py</extracomment>
      <translation>拒收</translation>
    </message>
    <message>
      <source>Release hold</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>解除留置</translation>
    </message>
    <message>
      <source>Remark</source>
      <extracomment>ui/web/forms.py</extracomment>
      <translation>備註</translation>
    </message>
    <message>
      <source>Remove</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>移除</translation>
    </message>
    <message>
      <source>Remove or reset</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>移除或重設</translation>
    </message>
    <message>
      <source>Remove stored route</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>取消進路儲存</translation>
    </message>
    <message>
      <source>Removed</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>刪除</translation>
    </message>
    <message>
      <source>Repair</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>修復</translation>
    </message>
    <message>
      <source>Repeat a train</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>等間隔加開</translation>
    </message>
    <message>
      <source>Repeated</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>重複</translation>
    </message>
    <message>
      <source>Repeat…</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>等間隔加開…</translation>
    </message>
    <message>
      <source>Replace the plan's trains</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>取代現有列車</translation>
    </message>
    <message>
      <source>Replaced by a later one at the same place</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>由同一地點較新的樣本取代</translation>
    </message>
    <message>
      <source>Replay the moment at {time}</source>
      <extracomment>ui/reports/drill.py</extracomment>
      <translation>重播 {time} 的情況</translation>
    </message>
    <message>
      <source>Report</source>
      <extracomment>ui/reports/window.py</extracomment>
      <translation>報表</translation>
    </message>
    <message>
      <source>Reset the arrangement</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>重設畫面配置</translation>
    </message>
    <message>
      <source>Retime from the patterns</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>依行車模式重算時刻</translation>
    </message>
    <message>
      <source>Retries</source>
      <extracomment>ui/console/lists/traffic.py</extracomment>
      <translation>重送</translation>
    </message>
    <message>
      <source>Reverse</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>反位</translation>
    </message>
    <message>
      <source>Ring cable cut</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>環路纜線中斷</translation>
    </message>
    <message>
      <source>Road</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>道路</translation>
    </message>
    <message>
      <source>Rolling stock</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>車輛</translation>
    </message>
    <message>
      <source>Round trip</source>
      <extracomment>ui/console/lists/traffic.py</extracomment>
      <translation>往返時間</translation>
    </message>
    <message>
      <source>Route</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>進路</translation>
    </message>
    <message>
      <source>Route locked</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>進路鎖錠</translation>
    </message>
    <message>
      <source>Route preview</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>進路預覽</translation>
    </message>
    <message>
      <source>Route set</source>
      <extracomment>ui/web/screens/running.py</extracomment>
      <translation>進路已設定</translation>
    </message>
    <message>
      <source>Route to</source>
      <extracomment>ui/console/controls/menus.py</extracomment>
      <translation>設定進路至</translation>
    </message>
    <message>
      <source>Routes locked at each station, by automatic route setting or by anyone else.</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>各站鎖定的進路數，分為自動進路設定與其他方式。</translation>
    </message>
    <message>
      <source>Row</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>列</translation>
    </message>
    <message>
      <source>Row {row}, {field}: {cause}</source>
      <extracomment>ui/editor/models/sheet.py</extracomment>
      <translation>第 {row} 列「{field}」：{cause}</translation>
    </message>
    <message>
      <source>Rows shown: {shown} of {count}. For all of them, write an Excel or CSV file with --table {name}.</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>共 {count} 筆，列出 {shown} 筆。如需全部，請以 --table {name} 輸出 Excel 或 CSV 檔。</translation>
    </message>
    <message>
      <source>Rule {number}</source>
      <extracomment>ui/console/lists/decisions.py</extracomment>
      <translation>原則 {number}</translation>
    </message>
    <message>
      <source>Run</source>
      <extracomment>ui/editor/models/trains.py</extracomment>
      <translation>時分</translation>
    </message>
    <message>
      <source>Running</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>行駛中</translation>
    </message>
    <message>
      <source>Running diagram</source>
      <extracomment>ui/web/menus.py</extracomment>
      <translation>運行狀況</translation>
    </message>
    <message>
      <source>Running late</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>誤點中</translation>
    </message>
    <message>
      <source>Running now</source>
      <extracomment>ui/web/screens/trains.py</extracomment>
      <translation>運行中的列車</translation>
    </message>
    <message>
      <source>Running time</source>
      <extracomment>ui/editor/pages/conflicts.py</extracomment>
      <translation>運轉時分</translation>
    </message>
    <message>
      <source>Running times</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>運轉時分模式</translation>
    </message>
    <message>
      <source>Runs the plan</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>使用計畫</translation>
    </message>
    <message>
      <source>Runs timed</source>
      <extracomment>ui/reports/allowances.py</extracomment>
      <translation>有紀錄班次</translation>
    </message>
    <message>
      <source>S&amp;creens</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>畫面(&amp;C)</translation>
    </message>
    <message>
      <source>SCADA reports the power of {element}: {on}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>SCADA 通報{element}的供電：{on}</translation>
    </message>
    <message>
      <source>SH</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>調</translation>
    </message>
    <message>
      <source>SHUNT</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>調車</translation>
    </message>
    <message>
      <source>Samples</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>樣本數</translation>
    </message>
    <message>
      <source>Samples used and left out</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>採用與未採用的樣本</translation>
    </message>
    <message>
      <source>Saturday</source>
      <extracomment>ui/editor/terms.py</extracomment>
      <translation>星期六</translation>
    </message>
    <message>
      <source>Save</source>
      <extracomment>ui/editor/menus.py</extracomment>
      <translation>儲存</translation>
    </message>
    <message>
      <source>Save as</source>
      <extracomment>ui/editor/filing.py</extracomment>
      <translation>另存</translation>
    </message>
    <message>
      <source>Save as…</source>
      <extracomment>ui/editor/menus.py</extracomment>
      <translation>另存…</translation>
    </message>
    <message>
      <source>Save the cause</source>
      <extracomment>ui/reports/drill.py</extracomment>
      <translation>儲存原因</translation>
    </message>
    <message>
      <source>Save the changes to {plan}?</source>
      <extracomment>ui/editor/filing.py</extracomment>
      <translation>要儲存「{plan}」的變更嗎？</translation>
    </message>
    <message>
      <source>Save the report as…</source>
      <extracomment>ui/reports/window.py</extracomment>
      <translation>另存報表…</translation>
    </message>
    <message>
      <source>Saved</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>儲存時間</translation>
    </message>
    <message>
      <source>Saved by</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>儲存者</translation>
    </message>
    <message>
      <source>Saved {file}</source>
      <extracomment>ui/console/advice/advising.py</extracomment>
      <translation>已儲存 {file}</translation>
    </message>
    <message>
      <source>Saved {plan} as version {number}.</source>
      <extracomment>ui/editor/filing.py</extracomment>
      <translation>已將「{plan}」儲存為第 {number} 版。</translation>
    </message>
    <message>
      <source>Search</source>
      <extracomment>ui/replay/finder.py</extracomment>
      <translation>搜尋</translation>
    </message>
    <message>
      <source>Searching…</source>
      <extracomment>ui/replay/finder.py</extracomment>
      <translation>搜尋中…</translation>
    </message>
    <message>
      <source>Second panel</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>第二盤面</translation>
    </message>
    <message>
      <source>Seconds</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>秒數</translation>
    </message>
    <message>
      <source>Section</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>區間</translation>
    </message>
    <message>
      <source>Seen running</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>有運轉紀錄</translation>
    </message>
    <message>
      <source>Select a home or starting signal first.</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>請先選擇進站或出發號誌機。</translation>
    </message>
    <message>
      <source>Select a line whose direction is unknown first.</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>請先選擇運轉方向不明的路線。</translation>
    </message>
    <message>
      <source>Select a starting signal first.</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>請先選擇出發號誌機。</translation>
    </message>
    <message>
      <source>Select a station first.</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>請先選擇車站。</translation>
    </message>
    <message>
      <source>Select a station track or a line first.</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>請先選擇股道或路線。</translation>
    </message>
    <message>
      <source>Select a train first.</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>請先選擇列車。</translation>
    </message>
    <message>
      <source>Select a train number window first.</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>請先選擇車次窗。</translation>
    </message>
    <message>
      <source>Select a train on the panel or in the list.</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>請在盤面或列表中選擇列車。</translation>
    </message>
    <message>
      <source>Select a train or a line, and choose a change from the What if menu. Nothing happens until you apply it.</source>
      <extracomment>ui/console/advice/what_if.py</extracomment>
      <translation>請選取列車或路線，再從「試算」選單選擇變更。套用之前不會有任何動作。</translation>
    </message>
    <message>
      <source>Select points first.</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>請先選擇轉轍器。</translation>
    </message>
    <message>
      <source>Selected train</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>所選列車</translation>
    </message>
    <message>
      <source>Selected: {subject}</source>
      <extracomment>ui/console/prompt.py</extracomment>
      <translation>已選擇：{subject}</translation>
    </message>
    <message>
      <source>Send</source>
      <extracomment>ui/console/controls/forms.py</extracomment>
      <translation>送出</translation>
    </message>
    <message>
      <source>Sending…</source>
      <extracomment>ui/web/frame.py</extracomment>
      <translation>傳送中…</translation>
    </message>
    <message>
      <source>Sent</source>
      <extracomment>ui/console/lists/traffic.py</extracomment>
      <translation>傳送</translation>
    </message>
    <message>
      <source>Server</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>伺服器</translation>
    </message>
    <message>
      <source>Servers</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>伺服器</translation>
    </message>
    <message>
      <source>Set</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>設定</translation>
    </message>
    <message>
      <source>Set automatically</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>自動設定</translation>
    </message>
    <message>
      <source>Set otherwise</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>非自動設定</translation>
    </message>
    <message>
      <source>Set route – {route}</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>進路設定：{route}</translation>
    </message>
    <message>
      <source>Set this terminal up as</source>
      <extracomment>ui/web/frame.py</extracomment>
      <translation>設定本終端機的機型</translation>
    </message>
    <message>
      <source>Settings</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>設定</translation>
    </message>
    <message>
      <source>Severity</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>等級</translation>
    </message>
    <message>
      <source>Share</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>比率</translation>
    </message>
    <message>
      <source>Shorten a train</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>縮短行駛區間</translation>
    </message>
    <message>
      <source>Shorten…</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>縮短行駛區間…</translation>
    </message>
    <message>
      <source>Show</source>
      <extracomment>ui/web/forms.py</extracomment>
      <translation>顯示</translation>
    </message>
    <message>
      <source>Show earlier trains ({count})</source>
      <extracomment>ui/web/screens/station.py</extracomment>
      <translation>顯示較早的 {count} 班列車</translation>
    </message>
    <message>
      <source>Show less of the line</source>
      <extracomment>ui/graph/panel.py</extracomment>
      <translation>放大距離軸</translation>
    </message>
    <message>
      <source>Show less time</source>
      <extracomment>ui/graph/panel.py</extracomment>
      <translation>放大時間軸</translation>
    </message>
    <message>
      <source>Show more of the line</source>
      <extracomment>ui/graph/panel.py</extracomment>
      <translation>縮小距離軸</translation>
    </message>
    <message>
      <source>Show more time</source>
      <extracomment>ui/graph/panel.py</extracomment>
      <translation>縮小時間軸</translation>
    </message>
    <message>
      <source>Show on the graph</source>
      <extracomment>ui/console/advice/advising.py</extracomment>
      <translation>在運行圖上顯示</translation>
    </message>
    <message>
      <source>Show on the terminals</source>
      <extracomment>ui/web/forms.py</extracomment>
      <translation>顯示於終端機</translation>
    </message>
    <message>
      <source>Show text on the displays</source>
      <extracomment>ctc/protocols/otc/views.py</extracomment>
      <translation>於車上顯示器顯示文字</translation>
    </message>
    <message>
      <source>Show the former trains on the graph</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>在運行圖上顯示變更前的列車</translation>
    </message>
    <message>
      <source>Show {count} earlier</source>
      <extracomment>ui/web/screens/trains.py</extracomment>
      <translation>顯示前 {count} 站</translation>
    </message>
    <message>
      <source>Shown until</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>顯示至</translation>
    </message>
    <message>
      <source>Shunt permission</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>調車准許</translation>
    </message>
    <message>
      <source>Shunting is permitted at {place}</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>{place}准調車中</translation>
    </message>
    <message>
      <source>Shunting is permitted, so this panel can throw points.</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>已准許調車，本盤可扳轉轉轍器。</translation>
    </message>
    <message>
      <source>Shunting permitted</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>准調車</translation>
    </message>
    <message>
      <source>Shunting yard</source>
      <extracomment>ui/web/menus.py</extracomment>
      <translation>調車場</translation>
    </message>
    <message>
      <source>Si&amp;mulation</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>模擬(&amp;M)</translation>
    </message>
    <message>
      <source>Side by side</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>並列比較</translation>
    </message>
    <message>
      <source>Signal</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>號誌機</translation>
    </message>
    <message>
      <source>Signal at proceed</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>號誌進行</translation>
    </message>
    <message>
      <source>Signal at stop</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>號誌險阻</translation>
    </message>
    <message>
      <source>Signal check of {train} at {place}</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>{train} 次在{place}等候號誌</translation>
    </message>
    <message>
      <source>Signal depot</source>
      <extracomment>ui/web/menus.py</extracomment>
      <translation>號誌分駐所</translation>
    </message>
    <message>
      <source>Signal district</source>
      <extracomment>ui/web/menus.py</extracomment>
      <translation>電務段</translation>
    </message>
    <message>
      <source>Signal failed</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>號誌機故障</translation>
    </message>
    <message>
      <source>Signal failure</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>號誌機故障</translation>
    </message>
    <message>
      <source>Signal monitoring</source>
      <extracomment>ctc/protocols/maintenance_views.py</extracomment>
      <translation>號誌監測</translation>
    </message>
    <message>
      <source>Signalling equipment</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>號誌設備</translation>
    </message>
    <message>
      <source>Signalling faults</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>號誌裝置故障監視</translation>
    </message>
    <message>
      <source>Signals</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>號誌機</translation>
    </message>
    <message>
      <source>Silent</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>無回應</translation>
    </message>
    <message>
      <source>Similar numbers</source>
      <extracomment>ui/web/screens/trains.py</extracomment>
      <translation>相近的車次</translation>
    </message>
    <message>
      <source>Simulates the plan with random delays, and shows where they spread.</source>
      <extracomment>ui/editor/pages/trial.py</extracomment>
      <translation>以隨機延誤模擬本計畫，找出延誤擴散之處。</translation>
    </message>
    <message>
      <source>Simulation</source>
      <extracomment>ui/console/clock.py</extracomment>
      <translation>模擬</translation>
    </message>
    <message>
      <source>Single track</source>
      <extracomment>ui/graph/margins.py</extracomment>
      <translation>單線</translation>
    </message>
    <message>
      <source>Skip a stop</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>改為通過</translation>
    </message>
    <message>
      <source>Slow run</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>站間慢行</translation>
    </message>
    <message>
      <source>Slow run of {train} after {place}</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>{train} 次過{place}後慢行</translation>
    </message>
    <message>
      <source>Slower</source>
      <extracomment>ui/console/clock.py</extracomment>
      <translation>減慢</translation>
    </message>
    <message>
      <source>Sound</source>
      <extracomment>ui/web/screens/maintenance.py</extracomment>
      <translation>正常</translation>
    </message>
    <message>
      <source>Spare {number}</source>
      <extracomment>ui/editor/terms.py</extracomment>
      <translation>備用 {number}</translation>
    </message>
    <message>
      <source>Speed</source>
      <extracomment>ui/console/clock.py</extracomment>
      <translation>速度</translation>
    </message>
    <message>
      <source>Speed restriction</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>慢行</translation>
    </message>
    <message>
      <source>Stale, or hours from the timetable</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>過時，或與時刻表相差數小時</translation>
    </message>
    <message>
      <source>Standing by</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>備援待命</translation>
    </message>
    <message>
      <source>Start a route here</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>以此為進路起點</translation>
    </message>
    <message>
      <source>Start an announcement</source>
      <extracomment>ctc/protocols/otc/views.py</extracomment>
      <translation>開始口語廣播</translation>
    </message>
    <message>
      <source>Starting</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>啟動中</translation>
    </message>
    <message>
      <source>Starting adds (s)</source>
      <extracomment>ui/editor/models/patterns.py</extracomment>
      <translation>起動加算（秒）</translation>
    </message>
    <message>
      <source>Starts in (min)</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>幾分鐘後開始</translation>
    </message>
    <message>
      <source>State</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>狀態</translation>
    </message>
    <message>
      <source>State unknown</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>狀態不明</translation>
    </message>
    <message>
      <source>Station</source>
      <extracomment>ars/journal/replay/listing.py</extracomment>
      <translation>車站</translation>
    </message>
    <message>
      <source>Station detail</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>詳視圖</translation>
    </message>
    <message>
      <source>Station equipment fault</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>站裝置故障</translation>
    </message>
    <message>
      <source>Station lamps</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>站燈</translation>
    </message>
    <message>
      <source>Station link down</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>傳送線路斷訊</translation>
    </message>
    <message>
      <source>Station operating room</source>
      <extracomment>ui/web/menus.py</extracomment>
      <translation>行車室</translation>
    </message>
    <message>
      <source>Station sheet</source>
      <extracomment>ui/editor/window.py</extracomment>
      <translation>車站時刻表</translation>
    </message>
    <message>
      <source>Station silent for 10 s (flashes)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>車站斷訊 10 秒（閃）</translation>
    </message>
    <message>
      <source>Station tracks</source>
      <extracomment>ui/editor/pages/conflicts.py</extracomment>
      <translation>股道不足</translation>
    </message>
    <message>
      <source>Stations from first to last, with commas between</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>由始發站到終點站，以逗號分隔</translation>
    </message>
    <message>
      <source>Stations, with commas between</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>車站名稱，以逗號分隔</translation>
    </message>
    <message>
      <source>Status</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>狀態</translation>
    </message>
    <message>
      <source>Step ▶</source>
      <extracomment>ui/replay/transport.py</extracomment>
      <translation>下一步 ▶</translation>
    </message>
    <message>
      <source>Still running</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>行駛中</translation>
    </message>
    <message>
      <source>Stop</source>
      <extracomment>ui/editor/models/patterns.py</extracomment>
      <translation>停車</translation>
    </message>
    <message>
      <source>Stop or pass</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>通過／停車模式</translation>
    </message>
    <message>
      <source>Stopped</source>
      <extracomment>ui/console/clock.py</extracomment>
      <translation>已停止</translation>
    </message>
    <message>
      <source>Stopping adds (s)</source>
      <extracomment>ui/editor/models/patterns.py</extracomment>
      <translation>停車加算（秒）</translation>
    </message>
    <message>
      <source>Stops not served</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>未停靠站數</translation>
    </message>
    <message>
      <source>Stops only</source>
      <extracomment>ui/editor/pages/sheets.py</extracomment>
      <translation>只列停車站</translation>
    </message>
    <message>
      <source>Stops timed</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>有紀錄的停靠</translation>
    </message>
    <message>
      <source>Store</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>儲存</translation>
    </message>
    <message>
      <source>Store route – {route}</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>進路儲存：{route}</translation>
    </message>
    <message>
      <source>Stored route</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>儲存的進路</translation>
    </message>
    <message>
      <source>Stored routes</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>儲存監視</translation>
    </message>
    <message>
      <source>Suggested fix</source>
      <extracomment>ui/editor/pages/conflicts.py</extracomment>
      <translation>建議</translation>
    </message>
    <message>
      <source>Sunday</source>
      <extracomment>ui/editor/terms.py</extracomment>
      <translation>星期日</translation>
    </message>
    <message>
      <source>Supervisor's note</source>
      <extracomment>ui/reports/drill.py</extracomment>
      <translation>督導備註</translation>
    </message>
    <message>
      <source>Swap numbers</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>交換車次</translation>
    </message>
    <message>
      <source>TID console</source>
      <extracomment>ui/web/menus.py</extracomment>
      <translation>TID 控制台</translation>
    </message>
    <message>
      <source>TRA JSON</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>臺鐵 JSON</translation>
    </message>
    <message>
      <source>Take from the layout</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>由路線資料算出</translation>
    </message>
    <message>
      <source>Take from this plan's trains</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>由本計畫的列車取得</translation>
    </message>
    <message>
      <source>Take this area</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>接管此區</translation>
    </message>
    <message>
      <source>Taken</source>
      <extracomment>ui/console/lists/decisions.py</extracomment>
      <translation>採用</translation>
    </message>
    <message>
      <source>Target</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>對象</translation>
    </message>
    <message>
      <source>Target at the destination</source>
      <extracomment>ui/reports/filters.py</extracomment>
      <translation>終點站準點率目標</translation>
    </message>
    <message>
      <source>Target met</source>
      <extracomment>ui/reports/charts.py</extracomment>
      <translation>達成目標</translation>
    </message>
    <message>
      <source>Target missed</source>
      <extracomment>ui/reports/charts.py</extracomment>
      <translation>未達目標</translation>
    </message>
    <message>
      <source>Target: {share}</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>目標：{share}</translation>
    </message>
    <message>
      <source>Technician</source>
      <extracomment>ui/web/menus.py</extracomment>
      <translation>技術員台</translation>
    </message>
    <message>
      <source>Territory</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>管轄區</translation>
    </message>
    <message>
      <source>Text for the displays</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>車上顯示器文字</translation>
    </message>
    <message>
      <source>The ARS routes this class only to the tracks listed. A blank allows any.</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>ARS 只會將此種別排入所列股道。空白表示不限。</translation>
    </message>
    <message>
      <source>The cause is saved.</source>
      <extracomment>ui/reports/window.py</extracomment>
      <translation>原因已儲存。</translation>
    </message>
    <message>
      <source>The centre answered {name}, not unit {unit}</source>
      <extracomment>ctc/protocols/ocs/controller.py</extracomment>
      <translation>中央回應的是 {name}，而非單元 {unit}</translation>
    </message>
    <message>
      <source>The centre could not answer: {cause}</source>
      <extracomment>ui/console/desk.py</extracomment>
      <translation>中央無法回應：{cause}</translation>
    </message>
    <message>
      <source>The centre did not answer.</source>
      <extracomment>ui/console/desk.py</extracomment>
      <translation>中央無回應。</translation>
    </message>
    <message>
      <source>The centre has not permitted a departure from {signal}</source>
      <extracomment>ctc/interlocking/proving.py</extracomment>
      <translation>中央尚未對{signal}給予出發准許</translation>
    </message>
    <message>
      <source>The centre's protocol version {version} is too old</source>
      <extracomment>ctc/protocols/ocs/controller.py</extracomment>
      <translation>中央的通訊協定版本 {version} 過舊</translation>
    </message>
    <message>
      <source>The connection of unit {unit} has closed</source>
      <extracomment>ctc/protocols/ocs/session.py</extracomment>
      <translation>單元 {unit} 的連線已關閉</translation>
    </message>
    <message>
      <source>The connection of unit {unit} is closing down</source>
      <extracomment>ctc/protocols/ocs/session.py</extracomment>
      <translation>單元 {unit} 的連線正在關閉</translation>
    </message>
    <message>
      <source>The connection procedure was not completed in time</source>
      <extracomment>ctc/protocols/ocs/session.py</extracomment>
      <translation>連線程序未及時完成</translation>
    </message>
    <message>
      <source>The cost of the incidents, by the codes that supervisors have given them.</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>各事件的影響時分，依督導所填的原因代碼分類。</translation>
    </message>
    <message>
      <source>The cost of the incidents, by the codes that the records or supervisors give them.</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>各事件的損失，依紀錄或督導人員所給的原因代碼分類。</translation>
    </message>
    <message>
      <source>The crew is talking to {callers}</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>車上人員正與{callers}通話</translation>
    </message>
    <message>
      <source>The depot does not say so</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>機務段未通報</translation>
    </message>
    <message>
      <source>The depot link has fallen silent</source>
      <extracomment>ctc/protocols/fieldbus/depot.py</extracomment>
      <translation>車輛基地連線沒有回應</translation>
    </message>
    <message>
      <source>The depot link has sent a line that is too long</source>
      <extracomment>ctc/protocols/fieldbus/depot.py</extracomment>
      <translation>車輛基地連線送來的一行資料過長</translation>
    </message>
    <message>
      <source>The direction of {line} is not known</source>
      <extracomment>ctc/protocols/ocs/hosted.py</extracomment>
      <translation>{line}的運轉方向不明</translation>
    </message>
    <message>
      <source>The emergency alarm of {train} is acknowledged</source>
      <extracomment>ctc/simulator/peers/radio.py</extracomment>
      <translation>{train} 次的緊急告警已獲回應</translation>
    </message>
    <message>
      <source>The end must be after the start. After midnight, write 25:00 for 1 o'clock.</source>
      <extracomment>ui/graph/panel.py</extracomment>
      <translation>結束時刻必須晚於開始時刻。跨日時，凌晨 1 點請寫 25:00。</translation>
    </message>
    <message>
      <source>The end of its run</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>該車次行駛結束</translation>
    </message>
    <message>
      <source>The field's clock is not the centre's. If it has begun again, so must the centre.</source>
      <extracomment>ctc/protocols/fieldbus/links/depot.py</extracomment>
      <translation>現場的時鐘與中心不一致。若現場已重新開始，中心也須重新啟動。</translation>
    </message>
    <message>
      <source>The interlocking has no such control</source>
      <extracomment>ctc/interlocking/interlocking.py</extracomment>
      <translation>聯鎖裝置無此控制</translation>
    </message>
    <message>
      <source>The link is lost: {cause}</source>
      <extracomment>ctc/protocols/fieldbus/bus.py</extracomment>
      <translation>傳輸中斷：{cause}</translation>
    </message>
    <message>
      <source>The link to {place} is down</source>
      <extracomment>ctc/protocols/ocs/hosted.py</extracomment>
      <translation>至{place}的傳送線路中斷</translation>
    </message>
    <message>
      <source>The most fragile spots are amber on the graph. Times are minutes:seconds.</source>
      <extracomment>ui/editor/pages/trial.py</extracomment>
      <translation>最脆弱之處在運行圖上以琥珀色標示。時間為「分:秒」。</translation>
    </message>
    <message>
      <source>The other end of the depot link does not speak version {version}</source>
      <extracomment>ctc/protocols/fieldbus/depot.py</extracomment>
      <translation>車輛基地連線的對方不支援第 {version} 版</translation>
    </message>
    <message>
      <source>The other end of unit {unit} disconnected: {reason}</source>
      <extracomment>ctc/protocols/ocs/session.py</extracomment>
      <translation>單元 {unit} 的對方已斷線：{reason}</translation>
    </message>
    <message>
      <source>The plan has changed since this trial.</source>
      <extracomment>ui/editor/pages/trial.py</extracomment>
      <translation>試跑之後計畫已有變更。</translation>
    </message>
    <message>
      <source>The plan was changed in the meantime. Give the command again.</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>計畫在此期間已被修改，請重新下達指令。</translation>
    </message>
    <message>
      <source>The printer did not take the pages.</source>
      <extracomment>ui/graph/panel.py</extracomment>
      <translation>印表機未接受列印工作。</translation>
    </message>
    <message>
      <source>The radio's status is overdue</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>無線電狀態回報逾時</translation>
    </message>
    <message>
      <source>The record is not complete. Trains yet to finish: {count}.</source>
      <extracomment>ui/reports/story.py</extracomment>
      <translation>紀錄尚未完整，仍有 {count} 列車未抵終點。</translation>
    </message>
    <message>
      <source>The ring is broken next to {place}</source>
      <extracomment>ctc/protocols/fieldbus/links/ring96.py</extracomment>
      <translation>環形傳送線路在{place}旁中斷</translation>
    </message>
    <message>
      <source>The same filters and thresholds apply to both. The difference is the first less the second.</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>兩者使用相同的篩選條件與門檻。差異為前者減後者。</translation>
    </message>
    <message>
      <source>The same for one train, over three days or more.</source>
      <extracomment>ui/reports/allowances.py</extracomment>
      <translation>同樣的標準用於單一車次，須有三天以上的紀錄。</translation>
    </message>
    <message>
      <source>The server does not answer</source>
      <extracomment>ui/web/frame.py</extracomment>
      <translation>伺服器沒有回應</translation>
    </message>
    <message>
      <source>The share of all routes locked that automatic route setting asked for.</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>所有已鎖定的進路中，由自動進路設定者的比率。</translation>
    </message>
    <message>
      <source>The share of arrivals that were no later than the threshold. Every timetabled stop but a train's first counts once. A stop that was not served does not count.</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>誤點不超過門檻的到站次數比率。起站以外的每一表定停車站各計一次，未停靠者不計。</translation>
    </message>
    <message>
      <source>The share of timed stops at which the train was no later than the threshold. A train's first stop does not count. A stop with no sample is neither on time nor late.</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>有紀錄的停靠中，誤點未超過門檻的比率。起點站不計。沒有樣本的停靠既不算準點，也不算誤點。</translation>
    </message>
    <message>
      <source>The share of trains that reached their last stop on this railway no later than the widest threshold. A train that was cancelled, wholly or in part, does not count.</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>抵達本鐵路範圍內最後停靠站時，誤點未超過最寬門檻的列車比率。全程或部分停駛的列車不計。</translation>
    </message>
    <message>
      <source>The simulation has stopped, so nothing here will change</source>
      <extracomment>ui/web/screens/parts.py</extracomment>
      <translation>模擬已停止，本頁不會再更新</translation>
    </message>
    <message>
      <source>The simulation has stopped. The panel shows its last state. {cause}</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>模擬已停止，盤面顯示的是最後狀態。{cause}</translation>
    </message>
    <message>
      <source>The simulation is paused</source>
      <extracomment>ui/web/screens/parts.py</extracomment>
      <translation>模擬暫停中</translation>
    </message>
    <message>
      <source>The target of {share} was met.</source>
      <extracomment>ui/reports/story.py</extracomment>
      <translation>已達成 {share} 的目標。</translation>
    </message>
    <message>
      <source>The target of {share} was missed.</source>
      <extracomment>ui/reports/story.py</extracomment>
      <translation>未達 {share} 的目標。</translation>
    </message>
    <message>
      <source>The time at the platform less the timetabled time, and never below zero. The centre works the time at the platform out from the nearest track circuit and the train's running time.</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>月台時刻減去時刻表時刻，最小為零。月台時刻由中心依最近的軌道電路及列車運轉時分推算。</translation>
    </message>
    <message>
      <source>Their loss (min)</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>其延誤（分）</translation>
    </message>
    <message>
      <source>There is no timetable for this date</source>
      <extracomment>ui/web/screens/station.py</extracomment>
      <translation>這一天沒有時刻表</translation>
    </message>
    <message>
      <source>There is nothing here that this can happen to.</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>此處沒有可發生此狀況的對象。</translation>
    </message>
    <message>
      <source>There is nothing to export: no train runs in the next hours, or one has no path.</source>
      <extracomment>ui/console/advice/advising.py</extracomment>
      <translation>無法匯出：未來數小時沒有列車運行，或有列車尚無運行路徑。</translation>
    </message>
    <message>
      <source>These pages need JavaScript to stay up to date</source>
      <extracomment>ui/web/frame.py</extracomment>
      <translation>本網頁需要 JavaScript 才能持續更新</translation>
    </message>
    <message>
      <source>They are the same.</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>兩者相同。</translation>
    </message>
    <message>
      <source>Third panel</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>第三盤面</translation>
    </message>
    <message>
      <source>This desk to the centre</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>本調度台至中央</translation>
    </message>
    <message>
      <source>This layout has no catenary</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>此路線沒有電車線</translation>
    </message>
    <message>
      <source>This layout has no level crossings</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>此路線沒有平交道</translation>
    </message>
    <message>
      <source>This number no longer exists.</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>此車次已不存在。</translation>
    </message>
    <message>
      <source>This panel works only while the station is in Local mode.</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>此控制盤僅在車站為就地模式時有效。</translation>
    </message>
    <message>
      <source>This plan has no trains yet.</source>
      <extracomment>ui/editor/window.py</extracomment>
      <translation>本計畫還沒有列車。</translation>
    </message>
    <message>
      <source>This run</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>本次運轉</translation>
    </message>
    <message>
      <source>This server</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>本伺服器</translation>
    </message>
    <message>
      <source>Throw points normal</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>轉轍器扳轉至定位</translation>
    </message>
    <message>
      <source>Throw points reverse</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>轉轍器扳轉至反位</translation>
    </message>
    <message>
      <source>Throw time</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>扳轉時間</translation>
    </message>
    <message>
      <source>Throws</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>扳轉次數</translation>
    </message>
    <message>
      <source>Throws until it jams</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>卡住前的扳轉次數</translation>
    </message>
    <message>
      <source>Thursday</source>
      <extracomment>ui/editor/terms.py</extracomment>
      <translation>星期四</translation>
    </message>
    <message>
      <source>Time</source>
      <extracomment>ars/journal/replay/listing.py</extracomment>
      <translation>時刻</translation>
    </message>
    <message>
      <source>Time left</source>
      <extracomment>ui/console/advice/screen.py</extracomment>
      <translation>剩餘時間</translation>
    </message>
    <message>
      <source>Time lost by {train} after {place}</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>{train} 次在{place}之後增延</translation>
    </message>
    <message>
      <source>Time lost or regained on the line counts at the station before.</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>站間的延誤或趕點，計入前一車站。</translation>
    </message>
    <message>
      <source>Time lost, by cause</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>延誤原因別統計</translation>
    </message>
    <message>
      <source>Time lost, by cause code</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>原因代碼別統計</translation>
    </message>
    <message>
      <source>Time regained</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>趕點時分</translation>
    </message>
    <message>
      <source>Time sheet</source>
      <extracomment>ui/editor/window.py</extracomment>
      <translation>列車時刻表</translation>
    </message>
    <message>
      <source>Time that a train lost by a late start, a long dwell, a slow run, an equipment failure or a hold.</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>列車因始發晚開、停站逾時、站間慢行、設備故障或扣車而損失的時分。</translation>
    </message>
    <message>
      <source>Time that a train lost to another train or to a block, beyond what the timetable allows for.</source>
      <extracomment>ui/reports/definitions.py</extracomment>
      <translation>列車因其他列車或封鎖而損失，且超出時刻表寬裕的時分。</translation>
    </message>
    <message>
      <source>Timed release</source>
      <extracomment>ui/console/panel/tips.py</extracomment>
      <translation>時間解鎖</translation>
    </message>
    <message>
      <source>Timed release (flashes)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>時間解鎖（閃）</translation>
    </message>
    <message>
      <source>Timetable</source>
      <extracomment>ui/web/menus.py</extracomment>
      <translation>時刻表</translation>
    </message>
    <message>
      <source>Timetable planning</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>時刻表排點</translation>
    </message>
    <message>
      <source>Timetabled (min)</source>
      <extracomment>ui/reports/allowances.py</extracomment>
      <translation>表定（分）</translation>
    </message>
    <message>
      <source>Timetabled and actual times at the platform, at every stop.</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>各停車站的表定時刻與月台實績時刻。</translation>
    </message>
    <message>
      <source>Timetabled trains</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>表定班次</translation>
    </message>
    <message>
      <source>Timetables</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>時刻表</translation>
    </message>
    <message>
      <source>To</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>迄站</translation>
    </message>
    <message>
      <source>To time</source>
      <extracomment>ui/graph/panel.py</extracomment>
      <translation>結束時刻</translation>
    </message>
    <message>
      <source>To window</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>目標車次窗</translation>
    </message>
    <message>
      <source>Today</source>
      <extracomment>ui/editor/terms.py</extracomment>
      <translation>當天</translation>
    </message>
    <message>
      <source>Token</source>
      <extracomment>ui/web/frame.py</extracomment>
      <translation>權杖</translation>
    </message>
    <message>
      <source>Tomorrow</source>
      <extracomment>ui/editor/terms.py</extracomment>
      <translation>隔天</translation>
    </message>
    <message>
      <source>Too long to print</source>
      <extracomment>ui/reports/pdf.py</extracomment>
      <translation>過長而未列印的表</translation>
    </message>
    <message>
      <source>Took a slower track</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>改走限速股道</translation>
    </message>
    <message>
      <source>Took a slower track for {train}</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>因 {train} 次改走限速股道</translation>
    </message>
    <message>
      <source>Top speed (km/h)</source>
      <extracomment>ui/editor/models/patterns.py</extracomment>
      <translation>最高速度（km/h）</translation>
    </message>
    <message>
      <source>Towards</source>
      <extracomment>ui/web/screens/station.py</extracomment>
      <translation>往</translation>
    </message>
    <message>
      <source>Track</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>股道</translation>
    </message>
    <message>
      <source>Track circuit</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>軌道電路</translation>
    </message>
    <message>
      <source>Track circuit failure</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>軌道電路故障</translation>
    </message>
    <message>
      <source>Track clear</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>軌道無車</translation>
    </message>
    <message>
      <source>Track diagram</source>
      <extracomment>ui/console/panel/view.py</extracomment>
      <translation>路線盤面</translation>
    </message>
    <message>
      <source>Track or line</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>股道或路線</translation>
    </message>
    <message>
      <source>Track or line obstructed</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>股道或路線障礙</translation>
    </message>
    <message>
      <source>Track too short</source>
      <extracomment>ui/editor/pages/conflicts.py</extracomment>
      <translation>股道長度不足</translation>
    </message>
    <message>
      <source>Track voltages</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>軌道電壓</translation>
    </message>
    <message>
      <source>Track {number}</source>
      <extracomment>ui/graph/margins.py</extracomment>
      <translation>第 {number} 股</translation>
    </message>
    <message>
      <source>Tracks there</source>
      <extracomment>ui/editor/models/patterns.py</extracomment>
      <translation>股道數</translation>
    </message>
    <message>
      <source>Tracks to use, best first</source>
      <extracomment>ui/editor/models/patterns.py</extracomment>
      <translation>到開股道（依優先順序）</translation>
    </message>
    <message>
      <source>Train</source>
      <extracomment>ars/journal/replay/listing.py</extracomment>
      <translation>車次</translation>
    </message>
    <message>
      <source>Train approaching the home signal</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>列車接近進站號誌機</translation>
    </message>
    <message>
      <source>Train delayed</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>列車延誤</translation>
    </message>
    <message>
      <source>Train does not start</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>列車未開出</translation>
    </message>
    <message>
      <source>Train graph</source>
      <extracomment>ui/console/advice/advising.py</extracomment>
      <translation>運行圖</translation>
    </message>
    <message>
      <source>Train graph of the costliest incident, {day}</source>
      <extracomment>ui/reports/train_graph.py</extracomment>
      <translation>損失最大事件的運行圖，{day}</translation>
    </message>
    <message>
      <source>Train information</source>
      <extracomment>ui/web/frame.py</extracomment>
      <translation>列車資訊</translation>
    </message>
    <message>
      <source>Train look-up</source>
      <extracomment>ui/web/menus.py</extracomment>
      <translation>列車查詢</translation>
    </message>
    <message>
      <source>Train number</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>車次</translation>
    </message>
    <message>
      <source>Train number window of {segment}</source>
      <extracomment>ui/console/panel/tips.py</extracomment>
      <translation>{segment}的車次窗</translation>
    </message>
    <message>
      <source>Train number windows</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>車次窗</translation>
    </message>
    <message>
      <source>Train positions</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>列車位置表</translation>
    </message>
    <message>
      <source>Train routed automatically, heading right</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>自動控制的列車，向右行駛</translation>
    </message>
    <message>
      <source>Train routed by hand</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>手動控制的列車</translation>
    </message>
    <message>
      <source>Train stalls</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>列車故障停車</translation>
    </message>
    <message>
      <source>Train {number} has a path: it leaves at {start} and arrives at {finish}, {lost} later than before.</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>{number} 次已排入：{start} 出發，{finish} 到達，比原來晚 {lost}。</translation>
    </message>
    <message>
      <source>Train {number} is of that class.</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>{number} 次仍使用該種別。</translation>
    </message>
    <message>
      <source>Train {number}: {stops} stops</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>{number} 次：{stops} 個停車站</translation>
    </message>
    <message>
      <source>Trains</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>列車</translation>
    </message>
    <message>
      <source>Trains at {place} may be running on routes from before start-up</source>
      <extracomment>ctc/protocols/ocs/hosted.py</extracomment>
      <translation>{place}可能仍有列車依啟動前的進路行駛</translation>
    </message>
    <message>
      <source>Trains cancelled: {whole} wholly and {part} in part.</source>
      <extracomment>ui/reports/story.py</extracomment>
      <translation>全程停駛 {whole} 列，部分停駛 {part} 列。</translation>
    </message>
    <message>
      <source>Trains delayed</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>受影響列車</translation>
    </message>
    <message>
      <source>Trains in the area</source>
      <extracomment>ui/web/menus.py</extracomment>
      <translation>區間列車</translation>
    </message>
    <message>
      <source>Trains on it run towards</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>線上列車開往</translation>
    </message>
    <message>
      <source>Trains on this railway: {count}</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>本路線的列車：{count} 列</translation>
    </message>
    <message>
      <source>Trains regularly lose time on {leg}: {lost} on average.</source>
      <extracomment>ui/reports/story.py</extracomment>
      <translation>列車在 {leg} 經常增延，平均 {lost}。</translation>
    </message>
    <message>
      <source>Trains run</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>開行列車數</translation>
    </message>
    <message>
      <source>Trains run: {ran}. Arrivals: {arrivals}, of which {share} were at most {limit} late.</source>
      <extracomment>ui/reports/story.py</extracomment>
      <translation>開行 {ran} 班列車。到站 {arrivals} 次，其中 {share} 誤點不超過 {limit}。</translation>
    </message>
    <message>
      <source>Trains seen</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>有紀錄列車</translation>
    </message>
    <message>
      <source>Trains seen: {ran} of {trains}. Stops timed: {arrivals} of {due}, and at {share} of those the train was at most {limit} late. The rest count as neither on time nor late.</source>
      <extracomment>ui/reports/story.py</extracomment>
      <translation>{trains} 班列車中 {ran} 班有紀錄。{due} 次停靠中 {arrivals} 次有紀錄，其中 {share} 誤點不超過 {limit}。其餘既不算準點，也不算誤點。</translation>
    </message>
    <message>
      <source>Trains taken in: {count}</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>已匯入 {count} 列車</translation>
    </message>
    <message>
      <source>Trains that did not run, or that left out a stop of the day's timetable.</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>未開行，或未停靠當日時刻表所列車站的列車。</translation>
    </message>
    <message>
      <source>Trains that were over {minutes} min late at some stop, on two days or more.</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>有兩日以上在任一停車站誤點超過 {minutes} 分的車次。</translation>
    </message>
    <message>
      <source>Trains timed too tightly</source>
      <extracomment>ui/reports/allowances.py</extracomment>
      <translation>排點過緊的車次</translation>
    </message>
    <message>
      <source>Transmission</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>傳送線路</translation>
    </message>
    <message>
      <source>Trial</source>
      <extracomment>ui/editor/window.py</extracomment>
      <translation>試跑</translation>
    </message>
    <message>
      <source>Tried at {time}, and trains have moved since</source>
      <extracomment>ui/console/advice/what_if.py</extracomment>
      <translation>於 {time} 試算，此後列車已移動</translation>
    </message>
    <message>
      <source>Trk</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>股</translation>
    </message>
    <message>
      <source>Trouble</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>狀況</translation>
    </message>
    <message>
      <source>Try</source>
      <extracomment>ui/console/advice/verbs.py</extracomment>
      <translation>試算</translation>
    </message>
    <message>
      <source>Try again</source>
      <extracomment>ui/console/advice/what_if.py</extracomment>
      <translation>重新試算</translation>
    </message>
    <message>
      <source>Try this plan</source>
      <extracomment>ui/editor/pages/trial.py</extracomment>
      <translation>試跑本計畫</translation>
    </message>
    <message>
      <source>Trying the plan</source>
      <extracomment>ui/editor/pages/trial.py</extracomment>
      <translation>試跑中</translation>
    </message>
    <message>
      <source>Tuesday</source>
      <extracomment>ui/editor/terms.py</extracomment>
      <translation>星期二</translation>
    </message>
    <message>
      <source>Turn short</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>縮短行駛區間</translation>
    </message>
    <message>
      <source>Two hours from {time}</source>
      <extracomment>ui/console/advice/what_if.py</extracomment>
      <translation>{time} 起兩小時</translation>
    </message>
    <message>
      <source>Two interlockings would each lock the direction of {line}, with no block interface between them</source>
      <extracomment>ctc/protocols/ocs/mixing.py</extracomment>
      <translation>兩套聯鎖裝置將各自鎖定{line}的方向，且其間沒有閉塞界面</translation>
    </message>
    <message>
      <source>UPS failed</source>
      <extracomment>ctc/model/equipment_room.py</extracomment>
      <translation>不斷電系統（UPS）故障</translation>
    </message>
    <message>
      <source>UPS {number}: {values}</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>UPS {number}：{values}</translation>
    </message>
    <message>
      <source>Unconfirmed</source>
      <extracomment>ui/web/screens/parts.py</extracomment>
      <translation>待確認</translation>
    </message>
    <message>
      <source>Undo</source>
      <extracomment>ui/editor/menus.py</extracomment>
      <translation>復原</translation>
    </message>
    <message>
      <source>Unit {unit} has connected</source>
      <extracomment>ctc/protocols/ocs/connection.py</extracomment>
      <translation>單元 {unit} 已連線</translation>
    </message>
    <message>
      <source>Unit {unit} has connected again, so its old connection is closed</source>
      <extracomment>ctc/protocols/ocs/connection.py</extracomment>
      <translation>單元 {unit} 已重新連線，原連線關閉</translation>
    </message>
    <message>
      <source>Unit {unit} has fallen silent</source>
      <extracomment>ctc/protocols/ocs/connection.py</extracomment>
      <translation>單元 {unit} 斷訊</translation>
    </message>
    <message>
      <source>Unit {unit} has started again</source>
      <extracomment>ctc/protocols/ocs/connection.py</extracomment>
      <translation>單元 {unit} 已重新啟動</translation>
    </message>
    <message>
      <source>Unit {unit} is refused: it is unknown</source>
      <extracomment>ctc/protocols/ocs/connection.py</extracomment>
      <translation>拒絕單元 {unit}：未登錄</translation>
    </message>
    <message>
      <source>Unit {unit} is refused: its site data version is {found}, not {wanted}</source>
      <extracomment>ctc/protocols/ocs/connection.py</extracomment>
      <translation>拒絕單元 {unit}：站場資料版本為 {found}，應為 {wanted}</translation>
    </message>
    <message>
      <source>Unit {unit} is refused: protocol version {version} is too old</source>
      <extracomment>ctc/protocols/ocs/connection.py</extracomment>
      <translation>拒絕單元 {unit}：通訊協定版本 {version} 過舊</translation>
    </message>
    <message>
      <source>Unit {unit} was held up for too long to trust what it receives</source>
      <extracomment>ctc/protocols/ocs/controller.py</extracomment>
      <translation>單元 {unit} 停滯過久，收到的資料不可信</translation>
    </message>
    <message>
      <source>Unknown</source>
      <extracomment>ui/console/terms.py</extracomment>
      <translation>不明</translation>
    </message>
    <message>
      <source>Unsaved work cannot be kept for recovery: {cause}</source>
      <extracomment>ui/editor/recovery.py</extracomment>
      <translation>無法備份尚未儲存的編輯：{cause}</translation>
    </message>
    <message>
      <source>Unsaved work was recovered. Save to keep it, or undo to drop it.</source>
      <extracomment>ui/editor/window.py</extracomment>
      <translation>已救回尚未儲存的編輯。要保留請儲存，要捨棄請復原。</translation>
    </message>
    <message>
      <source>Until</source>
      <extracomment>ui/console/advice/verbs.py</extracomment>
      <translation>留置至</translation>
    </message>
    <message>
      <source>Until HH:MM</source>
      <extracomment>ui/replay/finder.py</extracomment>
      <translation>迄 HH:MM</translation>
    </message>
    <message>
      <source>Until repaired</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>直到修復</translation>
    </message>
    <message>
      <source>Up for</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>已運轉</translation>
    </message>
    <message>
      <source>Urgent</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>緊急</translation>
    </message>
    <message>
      <source>Use the delay message</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>套用晚點訊息</translation>
    </message>
    <message>
      <source>Used</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>採用</translation>
    </message>
    <message>
      <source>User name</source>
      <extracomment>ui/remote/login.py</extracomment>
      <translation>使用者名稱</translation>
    </message>
    <message>
      <source>Version</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>版本</translation>
    </message>
    <message>
      <source>Version {number} was saved at {time} by {author}, after you opened this plan. Save yours over it? Both versions are kept.</source>
      <extracomment>ui/editor/filing.py</extracomment>
      <translation>您開啟本計畫之後，{author} 已於 {time} 儲存第 {number} 版。仍要儲存您的版本嗎？兩個版本都會保留。</translation>
    </message>
    <message>
      <source>Versions</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>版本</translation>
    </message>
    <message>
      <source>Voltage</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>電壓</translation>
    </message>
    <message>
      <source>Vouch for the direction</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>確認運轉方向</translation>
    </message>
    <message>
      <source>Vouch that a circuit is clear</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>確認軌道電路無車</translation>
    </message>
    <message>
      <source>Wait for the work in hand to end, or stop it.</source>
      <extracomment>ui/editor/jobs.py</extracomment>
      <translation>請等候目前的工作結束，或將其放棄。</translation>
    </message>
    <message>
      <source>Waited for a block</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>等候封鎖解除</translation>
    </message>
    <message>
      <source>Waited for a train</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>等候他車</translation>
    </message>
    <message>
      <source>Waited for {train}</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>等候 {train} 次</translation>
    </message>
    <message>
      <source>Waiting for the centre.</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>正在等候中央裝置。</translation>
    </message>
    <message>
      <source>Wall panel</source>
      <extracomment>ui/console/panels.py</extracomment>
      <translation>行車表示盤</translation>
    </message>
    <message>
      <source>Warning</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>警告</translation>
    </message>
    <message>
      <source>Warning: {cause}</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>警告：{cause}</translation>
    </message>
    <message>
      <source>Way</source>
      <extracomment>ui/console/lists/traffic.py</extracomment>
      <translation>收送</translation>
    </message>
    <message>
      <source>Weather or earthquake</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>天候或地震</translation>
    </message>
    <message>
      <source>Wednesday</source>
      <extracomment>ui/editor/terms.py</extracomment>
      <translation>星期三</translation>
    </message>
    <message>
      <source>What became of them</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>處理結果</translation>
    </message>
    <message>
      <source>What if</source>
      <extracomment>ui/console/advice/advising.py</extracomment>
      <translation>試算</translation>
    </message>
    <message>
      <source>What if {change}?</source>
      <extracomment>ui/console/advice/what_if.py</extracomment>
      <translation>試算：{change}</translation>
    </message>
    <message>
      <source>What if: block</source>
      <extracomment>ui/console/advice/verbs.py</extracomment>
      <translation>試算：封鎖</translation>
    </message>
    <message>
      <source>What if: hold</source>
      <extracomment>ui/console/advice/verbs.py</extracomment>
      <translation>試算：扣車</translation>
    </message>
    <message>
      <source>What if: move a meet or an overtake</source>
      <extracomment>ui/console/advice/verbs.py</extracomment>
      <translation>試算：變更交會或待避</translation>
    </message>
    <message>
      <source>What is shown</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>通告內容</translation>
    </message>
    <message>
      <source>What it reports</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>回報內容</translation>
    </message>
    <message>
      <source>What the rules would then do</source>
      <extracomment>ui/console/advice/what_if.py</extracomment>
      <translation>運轉整理規則隨後的處置</translation>
    </message>
    <message>
      <source>What was found</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>讀取結果</translation>
    </message>
    <message>
      <source>Where</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>位置</translation>
    </message>
    <message>
      <source>Where a new train of this class stops, and for how long.</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>此種別新增列車的停車站與停車時間。</translation>
    </message>
    <message>
      <source>Where each chain of delays began, and all the time that trains lost by it.</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>每一串延誤的起因，以及各列車因此損失的全部時分。</translation>
    </message>
    <message>
      <source>Where it is fragile</source>
      <extracomment>ui/editor/pages/trial.py</extracomment>
      <translation>脆弱之處</translation>
    </message>
    <message>
      <source>Where the timetable is slack</source>
      <extracomment>ui/reports/allowances.py</extracomment>
      <translation>時刻表寬鬆之處</translation>
    </message>
    <message>
      <source>Where the timetable is too tight</source>
      <extracomment>ui/reports/allowances.py</extracomment>
      <translation>時刻表過緊之處</translation>
    </message>
    <message>
      <source>Where time is lost and regained</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>延誤與趕點的地點</translation>
    </message>
    <message>
      <source>Who gains and loses</source>
      <extracomment>ui/console/advice/screen.py</extracomment>
      <translation>各列車的得失</translation>
    </message>
    <message>
      <source>Whole area to Automatic</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>全控制區切換為自動</translation>
    </message>
    <message>
      <source>Whole railway</source>
      <extracomment>ui/console/advice/screen.py</extracomment>
      <translation>全線</translation>
    </message>
    <message>
      <source>Wholly cancelled</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>全程停駛</translation>
    </message>
    <message>
      <source>Why it waits</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>等候原因</translation>
    </message>
    <message>
      <source>Wind 20 to 25 m/s</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>風速 20 至 25 m/s</translation>
    </message>
    <message>
      <source>Wind above 25 m/s</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>風速超過 25 m/s</translation>
    </message>
    <message>
      <source>Wind below 20 m/s</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>風速未達 20 m/s</translation>
    </message>
    <message>
      <source>With</source>
      <extracomment>ui/console/advice/what_if.py</extracomment>
      <translation>變更後</translation>
    </message>
    <message>
      <source>With no time or lateness</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>沒有時刻或誤點時分</translation>
    </message>
    <message>
      <source>Withdraw</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>撤除</translation>
    </message>
    <message>
      <source>Withdraw or decline the offer</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>撤回或婉拒交接</translation>
    </message>
    <message>
      <source>Within 1 min</source>
      <extracomment>ui/editor/pages/trial.py</extracomment>
      <translation>1 分鐘內</translation>
    </message>
    <message>
      <source>Within {minutes} min</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>{minutes} 分內準點率</translation>
    </message>
    <message>
      <source>Without</source>
      <extracomment>ui/console/advice/what_if.py</extracomment>
      <translation>不變更</translation>
    </message>
    <message>
      <source>Work out the meets</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>排定交會</translation>
    </message>
    <message>
      <source>Working</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>正常</translation>
    </message>
    <message>
      <source>Working out the meets</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>排定交會中</translation>
    </message>
    <message>
      <source>Worsening point machine</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>轉轍器逐漸劣化</translation>
    </message>
    <message>
      <source>Worst</source>
      <extracomment>ui/editor/pages/trial.py</extracomment>
      <translation>最大誤點</translation>
    </message>
    <message>
      <source>Worst (min)</source>
      <extracomment>ui/reports/drill.py</extracomment>
      <translation>最大誤點（分）</translation>
    </message>
    <message>
      <source>Write a time as HH:MM or HH:MM:SS.</source>
      <extracomment>ui/replay/finder.py</extracomment>
      <translation>時間請寫成 HH:MM 或 HH:MM:SS。</translation>
    </message>
    <message>
      <source>Write text for the displays</source>
      <extracomment>ui/console/radio/verbs.py</extracomment>
      <translation>輸入顯示器文字</translation>
    </message>
    <message>
      <source>Writing the file</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>正在寫入檔案</translation>
    </message>
    <message>
      <source>Wrote {file}. {warnings}</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>已寫入 {file}。{warnings}</translation>
    </message>
    <message>
      <source>Yesterday</source>
      <extracomment>ui/editor/terms.py</extracomment>
      <translation>前一天</translation>
    </message>
    <message>
      <source>Zone controller</source>
      <extracomment>ctc/protocols/maintenance_views.py</extracomment>
      <translation>區域控制器</translation>
    </message>
    <message>
      <source>Zoom in</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>放大</translation>
    </message>
    <message>
      <source>Zoom in, zoom out, fit</source>
      <extracomment>ui/console/shortcuts.py</extracomment>
      <translation>放大、縮小、配合視窗</translation>
    </message>
    <message>
      <source>Zoom out</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>縮小</translation>
    </message>
    <message>
      <source>a GTFS feed</source>
      <extracomment>timetable/formats/gtfs.py</extracomment>
      <translation>GTFS 資料</translation>
    </message>
    <message>
      <source>a TDX timetable</source>
      <extracomment>timetable/formats/tdx.py</extracomment>
      <translation>TDX 時刻表</translation>
    </message>
    <message>
      <source>a TRA daily timetable</source>
      <extracomment>timetable/formats/tra.py</extracomment>
      <translation>臺鐵每日時刻表</translation>
    </message>
    <message>
      <source>a block needs a reason, of up to {most} characters</source>
      <extracomment>ars/handlers/signalling.py</extracomment>
      <translation>封鎖須填寫原因，最多 {most} 字</translation>
    </message>
    <message>
      <source>a car is heard through one of its intercoms, which are 41 to 52</source>
      <extracomment>ars/handlers/radio.py</extracomment>
      <translation>車廂監聽須指定緊急對講機，編號為 41 至 52</translation>
    </message>
    <message>
      <source>a delay threshold is from 1 to 120 min</source>
      <extracomment>ars/handlers/dispatch.py</extracomment>
      <translation>誤點監視時間須為 1 至 120 分</translation>
    </message>
    <message>
      <source>a delay, a track or a cancellation needs a train</source>
      <extracomment>ui/web/notices.py</extracomment>
      <translation>誤點、股道或停駛須指定車次</translation>
    </message>
    <message>
      <source>a door has opened unexpectedly</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>車門異常開啟</translation>
    </message>
    <message>
      <source>a new day has begun, and these are still blocked: {tracks}</source>
      <extracomment>ars/journal/recover/restart.py</extracomment>
      <translation>新的一日已開始，下列仍在封鎖中：{tracks}</translation>
    </message>
    <message>
      <source>a newer meetpass wrote this plan; upgrade meetpass to open it</source>
      <extracomment>timetable/document.py</extracomment>
      <translation>此時刻表由較新版的 meetpass 寫入；請升級後再開啟</translation>
    </message>
    <message>
      <source>a plan holds at most {most} trains</source>
      <extracomment>timetable/edits.py</extracomment>
      <translation>一份時刻表最多 {most} 列車</translation>
    </message>
    <message>
      <source>a recording's number is from 1 to {most}, and 0 stops it</source>
      <extracomment>ars/handlers/radio.py</extracomment>
      <translation>預錄廣播編號為 1 至 {most}，0 為停止播放</translation>
    </message>
    <message>
      <source>a replay cannot be changed</source>
      <extracomment>ui/replay/door.py</extracomment>
      <translation>重播內容無法變更</translation>
    </message>
    <message>
      <source>a stop lasts up to an hour</source>
      <extracomment>ars/handlers/timetable.py</extracomment>
      <translation>停車時間最長一小時</translation>
    </message>
    <message>
      <source>a table with a column for each train</source>
      <extracomment>timetable/formats/tables.py</extracomment>
      <translation>每列車一欄的表格</translation>
    </message>
    <message>
      <source>a table with a row for each stop</source>
      <extracomment>timetable/formats/tables.py</extracomment>
      <translation>每停靠站一列的表格</translation>
    </message>
    <message>
      <source>a technician acknowledges only the centre's own alarms</source>
      <extracomment>ars/runtime/people/territory.py</extracomment>
      <translation>技術員只能確認中央裝置本身的警報</translation>
    </message>
    <message>
      <source>a timetable</source>
      <extracomment>timetable/formats/entries.py</extracomment>
      <translation>時刻表</translation>
    </message>
    <message>
      <source>a track is listed twice</source>
      <extracomment>ui/editor/models/patterns.py</extracomment>
      <translation>股道重複列出</translation>
    </message>
    <message>
      <source>a track needs a station</source>
      <extracomment>ui/web/api.py</extracomment>
      <translation>股道須指定車站</translation>
    </message>
    <message>
      <source>a train cannot arrive before it has left the stop before</source>
      <extracomment>timetable/edits.py</extracomment>
      <translation>到達時刻不得早於前一停靠站的開車時刻</translation>
    </message>
    <message>
      <source>a train cannot leave before it arrives</source>
      <extracomment>timetable/edits.py</extracomment>
      <translation>開車時刻不得早於到達時刻</translation>
    </message>
    <message>
      <source>a train cannot reverse at {place}, which is a halt</source>
      <extracomment>timetable/timing.py</extracomment>
      <translation>{place}是招呼站，列車無法在此折返</translation>
    </message>
    <message>
      <source>a train needs two different stops</source>
      <extracomment>timetable/edits.py</extracomment>
      <translation>列車須有兩個不同的停靠站</translation>
    </message>
    <message>
      <source>a train number has from 1 to {most} characters</source>
      <extracomment>timetable/edits.py</extracomment>
      <translation>車次須為 1 至 {most} 個字元</translation>
    </message>
    <message>
      <source>a train number is 1 to 12 letters and digits</source>
      <extracomment>ars/handlers/lookup.py</extracomment>
      <translation>車次須為 1 至 12 個英文字母或數字</translation>
    </message>
    <message>
      <source>acknowledge alarm {alarm}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>確認警報 {alarm}</translation>
    </message>
    <message>
      <source>acknowledged: {alarm}</source>
      <extracomment>ars/journal/replay/search.py</extracomment>
      <translation>已確認：{alarm}</translation>
    </message>
    <message>
      <source>add a class</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>新增列車種別</translation>
    </message>
    <message>
      <source>add train {train} at {departure_s}, calling at {stops}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>加開 {train} 次，{departure_s} 開車，停靠{stops}</translation>
    </message>
    <message>
      <source>admit {train} to {track}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>准許 {train} 次進入{track}</translation>
    </message>
    <message>
      <source>all signals at the station are held at stop</source>
      <extracomment>ctc/protocols/krsa/centre_end.py</extracomment>
      <translation>該站所有號誌機均保持險阻</translation>
    </message>
    <message>
      <source>an alarm of unknown kind</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>不明種類的告警</translation>
    </message>
    <message>
      <source>anemometer {name} at {place}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{place} {name} 風速計</translation>
    </message>
    <message>
      <source>another centre has taken over the database</source>
      <extracomment>ars/runtime/standby/writing.py</extracomment>
      <translation>另一個控制中心已接管資料庫</translation>
    </message>
    <message>
      <source>another console is using the train's radio</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>另一主控台正在使用該列車的無線電</translation>
    </message>
    <message>
      <source>another route is set for it</source>
      <extracomment>ars/routing/setter.py</extracomment>
      <translation>已為其設定其他進路</translation>
    </message>
    <message>
      <source>area {area} is not offered to this desk</source>
      <extracomment>ui/server/routes/areas.py</extracomment>
      <translation>{area}管轄區並未交接給本調度台</translation>
    </message>
    <message>
      <source>area {area} is worked from {desk}</source>
      <extracomment>ars/runtime/people/territory.py</extracomment>
      <translation>{area}管轄區由 {desk} 控制</translation>
    </message>
    <message>
      <source>as a supervisor, give area {area} to {desk}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>領班將 {area} 管轄區指派給 {desk}</translation>
    </message>
    <message>
      <source>at proceed</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>進行</translation>
    </message>
    <message>
      <source>at stop</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>險阻</translation>
    </message>
    <message>
      <source>at the station's own panel: {control}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>就地控制盤：{control}</translation>
    </message>
    <message>
      <source>automatic route setting at {signal}: {on}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>{signal}自動進路設定：{on}</translation>
    </message>
    <message>
      <source>automatic route setting for {train}: {on}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>{train} 次自動進路設定：{on}</translation>
    </message>
    <message>
      <source>automatic route setting is out of action</source>
      <extracomment>ars/centre.py</extracomment>
      <translation>自動進路控制停止運作</translation>
    </message>
    <message>
      <source>backward</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>逆向</translation>
    </message>
    <message>
      <source>battery discharging</source>
      <extracomment>ctc/model/equipment_room.py</extracomment>
      <translation>蓄電池放電中</translation>
    </message>
    <message>
      <source>being released</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>解鎖中</translation>
    </message>
    <message>
      <source>being set</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>設定中</translation>
    </message>
    <message>
      <source>block {segment}: {reason}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>封鎖{segment}：{reason}</translation>
    </message>
    <message>
      <source>blocked at the station</source>
      <extracomment>ars/handlers/signalling.py</extracomment>
      <translation>由車站封鎖</translation>
    </message>
    <message>
      <source>blocking</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>封鎖</translation>
    </message>
    <message>
      <source>both systems have failed</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>雙系皆故障</translation>
    </message>
    <message>
      <source>cab panel</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>駕駛室控制盤</translation>
    </message>
    <message>
      <source>cable {number} has only {value} MΩ of insulation</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>{number} 號電纜絕緣僅 {value} MΩ</translation>
    </message>
    <message>
      <source>cancel the route from {signal}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>取消{signal}的進路</translation>
    </message>
    <message>
      <source>cancel {route}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>取消{route}</translation>
    </message>
    <message>
      <source>cancel {train}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>停駛 {train} 次</translation>
    </message>
    <message>
      <source>cancel {train}, to free {track}</source>
      <extracomment>ars/routing/standstill.py</extracomment>
      <translation>請將 {train} 次停駛，以騰出{track}</translation>
    </message>
    <message>
      <source>catenary section {name} at {place}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{place} {name} 電車線區間</translation>
    </message>
    <message>
      <source>caution</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>注意</translation>
    </message>
    <message>
      <source>change a dwell</source>
      <extracomment>ui/editor/pages/graph.py</extracomment>
      <translation>變更停車時間</translation>
    </message>
    <message>
      <source>change number {train} to {number}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>將車次 {train} 改為 {number}</translation>
    </message>
    <message>
      <source>change the headway</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>變更最小列車間隔</translation>
    </message>
    <message>
      <source>change {count} cells</source>
      <extracomment>ui/editor/models/sheet.py</extracomment>
      <translation>變更 {count} 格</translation>
    </message>
    <message>
      <source>change {field}</source>
      <extracomment>ui/editor/models/sheet.py</extracomment>
      <translation>變更{field}</translation>
    </message>
    <message>
      <source>check each train's number and position</source>
      <extracomment>ars/routing/standstill.py</extracomment>
      <translation>請核對各列車的車次與位置</translation>
    </message>
    <message>
      <source>class {old} becomes {new}</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>車種由 {old} 改為 {new}</translation>
    </message>
    <message>
      <source>common fault of the points</source>
      <extracomment>ctc/model/equipment_room.py</extracomment>
      <translation>轉轍器共同故障</translation>
    </message>
    <message>
      <source>common fault of the signals</source>
      <extracomment>ctc/model/equipment_room.py</extracomment>
      <translation>號誌機共同故障</translation>
    </message>
    <message>
      <source>common fault of the track circuits</source>
      <extracomment>ctc/model/equipment_room.py</extracomment>
      <translation>軌道電路共同故障</translation>
    </message>
    <message>
      <source>cross {train} and {other} at {place}, not {planned}</source>
      <extracomment>ars/optimiser/weighing.py</extracomment>
      <translation>{train} 次與 {other} 次的交會站由{planned}改為{place}</translation>
    </message>
    <message>
      <source>danger</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>危險</translation>
    </message>
    <message>
      <source>delete number {train}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>刪除車次 {train}</translation>
    </message>
    <message>
      <source>delete trains</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>刪除列車</translation>
    </message>
    <message>
      <source>departure permission</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>出發准許</translation>
    </message>
    <message>
      <source>derive running times</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>產生運轉時分</translation>
    </message>
    <message>
      <source>device {device} of LEU {number} has failed</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>LEU {number} 的 {device} 號設備故障</translation>
    </message>
    <message>
      <source>device {number} has failed</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>{number} 號設備故障</translation>
    </message>
    <message>
      <source>direction</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>運轉方向</translation>
    </message>
    <message>
      <source>dispatcher</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>調度員</translation>
    </message>
    <message>
      <source>display</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>顯示器</translation>
    </message>
    <message>
      <source>electric lock {name} at {place}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{place} {name} 電鎖</translation>
    </message>
    <message>
      <source>emergency door handle {number} pulled</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>{number} 號緊急開門把手被拉下</translation>
    </message>
    <message>
      <source>emergency on {train}: {causes}</source>
      <extracomment>ars/handlers/radio.py</extracomment>
      <translation>{train} 緊急告警：{causes}</translation>
    </message>
    <message>
      <source>emergency stop</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>緊急停車</translation>
    </message>
    <message>
      <source>emergency stop handle {number} pulled</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>{number} 號緊急停車把手被拉下</translation>
    </message>
    <message>
      <source>end {train} at {place}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>{train} 次改以{place}為終點</translation>
    </message>
    <message>
      <source>equipment room door open</source>
      <extracomment>ctc/model/equipment_room.py</extracomment>
      <translation>機房門開啟</translation>
    </message>
    <message>
      <source>error {code}</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>錯誤碼 {code}</translation>
    </message>
    <message>
      <source>failed</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>故障</translation>
    </message>
    <message>
      <source>fault</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>故障表示</translation>
    </message>
    <message>
      <source>find a path</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>尋找可用時段</translation>
    </message>
    <message>
      <source>follow control</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>跟隨控制</translation>
    </message>
    <message>
      <source>follow control at {signal}: {on}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>{signal}跟隨控制：{on}</translation>
    </message>
    <message>
      <source>follow control of {route}</source>
      <extracomment>ars/journal/recover/lapsed.py</extracomment>
      <translation>{route}的跟隨控制</translation>
    </message>
    <message>
      <source>follow control of {route} is ended for {train}: {cause}</source>
      <extracomment>ars/routing/manual.py</extracomment>
      <translation>為 {train} 次解除{route}的跟隨控制：{cause}</translation>
    </message>
    <message>
      <source>follows {plan}</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>依照{plan}</translation>
    </message>
    <message>
      <source>forward</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>順向</translation>
    </message>
    <message>
      <source>fuse blown</source>
      <extracomment>ctc/model/equipment_room.py</extracomment>
      <translation>保險絲熔斷</translation>
    </message>
    <message>
      <source>give a delay, a track, a cancellation or a message</source>
      <extracomment>ui/web/notices.py</extracomment>
      <translation>請輸入誤點、股道、停駛或訊息</translation>
    </message>
    <message>
      <source>give the second the next free number</source>
      <extracomment>timetable/conflicts.py</extracomment>
      <translation>將後者改為下一個未使用的車次</translation>
    </message>
    <message>
      <source>hand area {area} over to {desk}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>將 {area} 管轄區交接給 {desk}</translation>
    </message>
    <message>
      <source>hold {train} at {place} until {time}</source>
      <extracomment>timetable/conflicts.py</extracomment>
      <translation>讓 {train} 次在{place}等候至 {time}</translation>
    </message>
    <message>
      <source>hold {train} at {place} until {until_s}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>於{place}留置 {train} 次至 {until_s}</translation>
    </message>
    <message>
      <source>holiday added</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>已新增假日</translation>
    </message>
    <message>
      <source>holiday removed</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>已移除假日</translation>
    </message>
    <message>
      <source>import trains</source>
      <extracomment>ui/editor/pages/exchange.py</extracomment>
      <translation>匯入列車</translation>
    </message>
    <message>
      <source>in use</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>使用中</translation>
    </message>
    <message>
      <source>inputs: {values}</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>輸入：{values}</translation>
    </message>
    <message>
      <source>insert number {train} at {window}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>於{window}輸入車次 {train}</translation>
    </message>
    <message>
      <source>intercom</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>緊急對講機</translation>
    </message>
    <message>
      <source>it becomes a freight train</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>改為貨物列車</translation>
    </message>
    <message>
      <source>it becomes a passenger train</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>改為旅客列車</translation>
    </message>
    <message>
      <source>it has lost its link to {other}</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>與 {other} 的通訊中斷</translation>
    </message>
    <message>
      <source>it has lost its position</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>列車定位遺失</translation>
    </message>
    <message>
      <source>it is released</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>解除為止</translation>
    </message>
    <message>
      <source>it is silent, so its state is unknown</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>無回應，狀態不明</translation>
    </message>
    <message>
      <source>it reports fewer sections than the field file gives it</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>回報的區間數少於現場設定檔所列</translation>
    </message>
    <message>
      <source>it reports points {number}, which the field file does not give it</source>
      <extracomment>ctc/protocols/mss/watch.py</extracomment>
      <translation>回報了現場設定檔未列的 {number} 號轉轍器</translation>
    </message>
    <message>
      <source>it runs {time} earlier</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>全程提前 {time}</translation>
    </message>
    <message>
      <source>it runs {time} later</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>全程延後 {time}</translation>
    </message>
    <message>
      <source>it takes another way between the same stops</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>停靠站相同，但行經路線不同</translation>
    </message>
    <message>
      <source>it waited too long for the link</source>
      <extracomment>ctc/protocols/krsa/master.py</extracomment>
      <translation>等待傳送線路逾時</translation>
    </message>
    <message>
      <source>its brakes are faulty</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>軔機故障</translation>
    </message>
    <message>
      <source>its emergency brake is on, for reason {bits}</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>緊急緊軔中，原因 {bits}</translation>
    </message>
    <message>
      <source>its link to {other} is unknown</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>與 {other} 的通訊狀態不明</translation>
    </message>
    <message>
      <source>its process ended</source>
      <extracomment>ui/editor/jobs.py</extracomment>
      <translation>執行程序已中止</translation>
    </message>
    <message>
      <source>its set no longer forms {train}</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>其編組不再接續 {train} 次</translation>
    </message>
    <message>
      <source>its set now forms {train}</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>其編組改為接續 {train} 次</translation>
    </message>
    <message>
      <source>its set takes the usual time to turn round</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>其編組採用一般折返時間</translation>
    </message>
    <message>
      <source>its set takes {seconds} s to turn round</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>其編組折返需 {seconds} 秒</translation>
    </message>
    <message>
      <source>its status is overdue</source>
      <extracomment>ars/handlers/radio.py</extracomment>
      <translation>狀態回報逾時</translation>
    </message>
    <message>
      <source>its two cabs cannot hear each other</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>兩端駕駛室通訊中斷</translation>
    </message>
    <message>
      <source>its voltages do not match the field file's circuits</source>
      <extracomment>ctc/protocols/mss/watch.py</extracomment>
      <translation>電壓筆數與現場設定檔的軌道電路不符</translation>
    </message>
    <message>
      <source>km</source>
      <extracomment>ui/editor/models/patterns.py</extracomment>
      <translation>公里</translation>
    </message>
    <message>
      <source>km/h</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>km/h</translation>
    </message>
    <message>
      <source>let {train} and {other} meet at {place}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>{train} 次與 {other} 次改於{place}交會</translation>
    </message>
    <message>
      <source>let {train} form {number}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>{train} 次接續 {number} 次</translation>
    </message>
    <message>
      <source>let {train} go before {other} at {place}</source>
      <extracomment>ars/optimiser/weighing.py</extracomment>
      <translation>{train} 次在{place}先於 {other} 次開行</translation>
    </message>
    <message>
      <source>let {train} pass {place} without stopping</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>{train} 次通過{place}不停車</translation>
    </message>
    <message>
      <source>let {train} reach {place} at {time}</source>
      <extracomment>timetable/conflicts.py</extracomment>
      <translation>將 {train} 次改為 {time} 到達{place}</translation>
    </message>
    <message>
      <source>level crossing {name} at {place}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{place} {name} 平交道</translation>
    </message>
    <message>
      <source>lift the block on {segment}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>解除{segment}的封鎖</translation>
    </message>
    <message>
      <source>line {number}</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>第 {number} 線</translation>
    </message>
    <message>
      <source>link</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>傳輸線路</translation>
    </message>
    <message>
      <source>link to the ARS processor</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>ARS 處理機連線</translation>
    </message>
    <message>
      <source>locked</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>鎖錠</translation>
    </message>
    <message>
      <source>log in at a desk first</source>
      <extracomment>ui/server/routes/areas.py</extracomment>
      <translation>請先登入調度台</translation>
    </message>
    <message>
      <source>log in first</source>
      <extracomment>ui/server/context.py</extracomment>
      <translation>請先登入</translation>
    </message>
    <message>
      <source>m/s</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>m/s</translation>
    </message>
    <message>
      <source>maintenance</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>維修</translation>
    </message>
    <message>
      <source>maintenance call</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>維修呼喚</translation>
    </message>
    <message>
      <source>maintenance monitoring reports a change</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>維護監測回報狀態變化</translation>
    </message>
    <message>
      <source>maintenance peer {name} is silent</source>
      <extracomment>ctc/protocols/fieldbus/links/mss.py</extracomment>
      <translation>維護對象 {name} 無回應</translation>
    </message>
    <message>
      <source>merge two trains</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>合成兩列車</translation>
    </message>
    <message>
      <source>mode</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>控制模式</translation>
    </message>
    <message>
      <source>move number {train} to {window}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>將車次 {train} 移至{window}</translation>
    </message>
    <message>
      <source>move trains</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>移動列車</translation>
    </message>
    <message>
      <source>moving</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>轉換中</translation>
    </message>
    <message>
      <source>muted</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>已靜音</translation>
    </message>
    <message>
      <source>network switch</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>網路交換器</translation>
    </message>
    <message>
      <source>no answer came, and it may have been carried out; look at the panel before you give it again</source>
      <extracomment>ui/remote/door.py</extracomment>
      <translation>未收到回應，指令可能已執行；再次下達前請先查看盤面</translation>
    </message>
    <message>
      <source>no answer to the control of {element}</source>
      <extracomment>ars/tracking/equipment.py</extracomment>
      <translation>{element}的控制無回應</translation>
    </message>
    <message>
      <source>no class has rank {rank}</source>
      <extracomment>ars/handlers/dispatch.py</extracomment>
      <translation>沒有等級為 {rank} 的車種</translation>
    </message>
    <message>
      <source>no radio has been heard from {train}</source>
      <extracomment>ars/handlers/radio.py</extracomment>
      <translation>未收到 {train} 次的無線電訊息</translation>
    </message>
    <message>
      <source>no route can be set while the database cannot be used: {cause}</source>
      <extracomment>ars/runtime/standby/election.py</extracomment>
      <translation>資料庫無法使用期間無法設定進路：{cause}</translation>
    </message>
    <message>
      <source>no route is set from {signal}</source>
      <extracomment>ars/handlers/signalling.py</extracomment>
      <translation>{signal}未設定進路</translation>
    </message>
    <message>
      <source>no station of area {area} is in Central mode</source>
      <extracomment>ars/handlers/signalling.py</extracomment>
      <translation>{area}控制區沒有車站處於中央模式</translation>
    </message>
    <message>
      <source>no such call is waiting on {train}</source>
      <extracomment>ars/handlers/radio.py</extracomment>
      <translation>{train} 次沒有此待接來話</translation>
    </message>
    <message>
      <source>no track at {place} is long enough for {train}</source>
      <extracomment>timetable/conflicts.py</extracomment>
      <translation>{place}沒有長度足以容納 {train} 次的股道</translation>
    </message>
    <message>
      <source>no tracks and routes lead that way for {train}</source>
      <extracomment>timetable/document.py</extracomment>
      <translation>沒有可供 {train} 次如此行駛的股道與進路</translation>
    </message>
    <message>
      <source>no way leads from {start} to {finish}</source>
      <extracomment>timetable/timing.py</extracomment>
      <translation>由{start}至{finish}沒有可行的路線</translation>
    </message>
    <message>
      <source>nobody</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>無人</translation>
    </message>
    <message>
      <source>normal</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>定位</translation>
    </message>
    <message>
      <source>not carried over: {what}</source>
      <extracomment>ars/journal/recover/lapsed.py</extracomment>
      <translation>未能延續：{what}</translation>
    </message>
    <message>
      <source>not taken: {decision}</source>
      <extracomment>ars/journal/replay/search.py</extracomment>
      <translation>未採用：{decision}</translation>
    </message>
    <message>
      <source>nothing to change: that is how {element} is now</source>
      <extracomment>ars/handlers/signalling.py</extracomment>
      <translation>無須變更：{element}目前已是該狀態</translation>
    </message>
    <message>
      <source>nothing was recorded at this time</source>
      <extracomment>ui/replay/door.py</extracomment>
      <translation>此時段沒有紀錄</translation>
    </message>
    <message>
      <source>occupied</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>有車</translation>
    </message>
    <message>
      <source>of trains reached their destination within {limit}</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>的列車抵達終點站時誤點在 {limit}以內</translation>
    </message>
    <message>
      <source>off</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>關</translation>
    </message>
    <message>
      <source>on</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>開</translation>
    </message>
    <message>
      <source>only the displays take text</source>
      <extracomment>ars/handlers/radio.py</extracomment>
      <translation>只有顯示器可接收文字</translation>
    </message>
    <message>
      <source>outputs: {values}</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>輸出：{values}</translation>
    </message>
    <message>
      <source>over: {alarm}</source>
      <extracomment>ars/journal/replay/search.py</extracomment>
      <translation>已解除：{alarm}</translation>
    </message>
    <message>
      <source>pages from {origin} may not call this server</source>
      <extracomment>ui/server/app.py</extracomment>
      <translation>來自 {origin} 的網頁不得呼叫本伺服器</translation>
    </message>
    <message>
      <source>passes {place} at {time}</source>
      <extracomment>ui/graph/view.py</extracomment>
      <translation>{time} 通過{place}</translation>
    </message>
    <message>
      <source>paste trains</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>貼上列車</translation>
    </message>
    <message>
      <source>pending</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>等待中</translation>
    </message>
    <message>
      <source>planner</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>排點人員</translation>
    </message>
    <message>
      <source>points {name} at {place}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{place} {name} 轉轍器</translation>
    </message>
    <message>
      <source>power</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>供電</translation>
    </message>
    <message>
      <source>power to the north points failed</source>
      <extracomment>ctc/model/equipment_room.py</extracomment>
      <translation>北側轉轍器電源故障</translation>
    </message>
    <message>
      <source>power to the south points failed</source>
      <extracomment>ctc/model/equipment_room.py</extracomment>
      <translation>南側轉轍器電源故障</translation>
    </message>
    <message>
      <source>public power supply (N2) lost</source>
      <extracomment>ctc/model/equipment_room.py</extracomment>
      <translation>市電（N2）停電</translation>
    </message>
    <message>
      <source>put area {area} into Automatic</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>將{area}控制區切換為自動模式</translation>
    </message>
    <message>
      <source>put {place} into {mode}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>將{place}切換為{mode}</translation>
    </message>
    <message>
      <source>put {train} on {place} track {track}</source>
      <extracomment>timetable/conflicts.py</extracomment>
      <translation>將 {train} 次改用{place}第 {track} 股道</translation>
    </message>
    <message>
      <source>radio interface</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>無線電介面單元</translation>
    </message>
    <message>
      <source>radio of {train}: {action}</source>
      <extracomment>ars/handlers/radio.py</extracomment>
      <translation>{train} 次無線電：{action}</translation>
    </message>
    <message>
      <source>radio of {train}: {causes}</source>
      <extracomment>ars/handlers/radio.py</extracomment>
      <translation>{train} 無線電：{causes}</translation>
    </message>
    <message>
      <source>radio unit</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>無線電主機</translation>
    </message>
    <message>
      <source>railway power supply (N1) lost</source>
      <extracomment>ctc/model/equipment_room.py</extracomment>
      <translation>鐵路電源（N1）停電</translation>
    </message>
    <message>
      <source>read only</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>僅供檢視</translation>
    </message>
    <message>
      <source>recover unsaved work</source>
      <extracomment>ui/editor/recovery.py</extracomment>
      <translation>救回尚未儲存的編輯</translation>
    </message>
    <message>
      <source>release {train}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>解除 {train} 次的留置</translation>
    </message>
    <message>
      <source>released</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>已解鎖</translation>
    </message>
    <message>
      <source>remove a class</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>移除列車種別</translation>
    </message>
    <message>
      <source>rename the plan</source>
      <extracomment>ui/editor/filing.py</extracomment>
      <translation>變更計畫名稱</translation>
    </message>
    <message>
      <source>retime trains</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>重算列車時刻</translation>
    </message>
    <message>
      <source>reverse</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>反位</translation>
    </message>
    <message>
      <source>road closure</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>道路遮斷</translation>
    </message>
    <message>
      <source>route {name} at {place}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{place} {name} 進路</translation>
    </message>
    <message>
      <source>routes at {place} are set by hand</source>
      <extracomment>ars/runtime/people/handover.py</extracomment>
      <translation>{place}的進路以手動設定</translation>
    </message>
    <message>
      <source>running at {speed} km/h</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>時速 {speed} 公里</translation>
    </message>
    <message>
      <source>section {number} always shows occupied (ARB)</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>{number} 號區間持續顯示佔用（ARB）</translation>
    </message>
    <message>
      <source>send {train} to {track}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>將 {train} 次改進{track}</translation>
    </message>
    <message>
      <source>send {train} to {track}, not {planned}</source>
      <extracomment>ars/optimiser/weighing.py</extracomment>
      <translation>{train} 次由{planned}改進{track}</translation>
    </message>
    <message>
      <source>serial server</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>串列伺服器</translation>
    </message>
    <message>
      <source>set the delay threshold of rank {rank} to {threshold_s} s</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>將等級 {rank} 的延誤門檻設為 {threshold_s} 秒</translation>
    </message>
    <message>
      <source>set the optimiser in area {area} to {how}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>將 {area} 區的最佳化設為 {how}</translation>
    </message>
    <message>
      <source>set {routes}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>設定{routes}</translation>
    </message>
    <message>
      <source>shunting</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>調車</translation>
    </message>
    <message>
      <source>signal {name} at {place}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{place} {name} 號誌機</translation>
    </message>
    <message>
      <source>smoke at sensor {number}</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>{number} 號偵煙器動作</translation>
    </message>
    <message>
      <source>software: {versions}</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>軟體版本：{versions}</translation>
    </message>
    <message>
      <source>someone else has saved version {number} of this plan meanwhile</source>
      <extracomment>timetable/store.py</extracomment>
      <translation>其他人已在這段期間儲存了此時刻表的第 {number} 版</translation>
    </message>
    <message>
      <source>something new is open in this area; read the list again</source>
      <extracomment>ui/server/routes/areas.py</extracomment>
      <translation>此區有新的未結事項；請重新查看清單</translation>
    </message>
    <message>
      <source>standard KRSA equipment has no such control</source>
      <extracomment>ctc/protocols/krsa/centre_end.py</extracomment>
      <translation>標準 KRSA 設備無此控制</translation>
    </message>
    <message>
      <source>stop {train} at {place} for {dwell_s} s</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>{train} 次於{place}臨時停車 {dwell_s} 秒</translation>
    </message>
    <message>
      <source>store {route}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>儲存{route}</translation>
    </message>
    <message>
      <source>stored {route}</source>
      <extracomment>ars/journal/recover/lapsed.py</extracomment>
      <translation>已儲存的{route}</translation>
    </message>
    <message>
      <source>stored {route} is given up for {train}: {cause}</source>
      <extracomment>ars/routing/manual.py</extracomment>
      <translation>為 {train} 次取消已儲存的{route}：{cause}</translation>
    </message>
    <message>
      <source>supervisor</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>領班</translation>
    </message>
    <message>
      <source>swap numbers {train} and {other}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>對調車次 {train} 與 {other}</translation>
    </message>
    <message>
      <source>system 1 has failed</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>第 1 系故障</translation>
    </message>
    <message>
      <source>system 2 has failed</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>第 2 系故障</translation>
    </message>
    <message>
      <source>take advice {advice}: {accept}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>採納建議 {advice}：{accept}</translation>
    </message>
    <message>
      <source>take stops from the trains</source>
      <extracomment>ui/editor/pages/patterns.py</extracomment>
      <translation>由列車取得停車模式</translation>
    </message>
    <message>
      <source>take up another day's timetable</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>載入另一日的時刻表</translation>
    </message>
    <message>
      <source>take {route} out of storage</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>取消儲存{route}</translation>
    </message>
    <message>
      <source>technician</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>技術員</translation>
    </message>
    <message>
      <source>tell {train} its calls</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>通告 {train} 次的停靠站</translation>
    </message>
    <message>
      <source>that advice no longer holds</source>
      <extracomment>ars/handlers/advice.py</extracomment>
      <translation>該建議已失效</translation>
    </message>
    <message>
      <source>that alarm is already acknowledged</source>
      <extracomment>ars/handlers/dispatch.py</extracomment>
      <translation>該警報已經確認</translation>
    </message>
    <message>
      <source>that incident is already over</source>
      <extracomment>ars/runtime/session.py</extracomment>
      <translation>該狀況已經結束</translation>
    </message>
    <message>
      <source>that intercom is in the other cab</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>該對講機在另一端駕駛室</translation>
    </message>
    <message>
      <source>that intercom is not in a call</source>
      <extracomment>ars/handlers/radio.py</extracomment>
      <translation>該對講機不在通話中</translation>
    </message>
    <message>
      <source>that time has passed</source>
      <extracomment>ars/studies/what_if.py</extracomment>
      <translation>該時刻已過</translation>
    </message>
    <message>
      <source>that token is not known, or has ended</source>
      <extracomment>ui/web/routes.py</extracomment>
      <translation>權杖無效或已失效</translation>
    </message>
    <message>
      <source>that train is no longer in the plan</source>
      <extracomment>timetable/document.py</extracomment>
      <translation>該列車已不在此時刻表中</translation>
    </message>
    <message>
      <source>the ARS sets no routes at these stations, which were found in Central mode: {places}</source>
      <extracomment>ars/routing/standing_orders.py</extracomment>
      <translation>下列車站處於中央模式，ARS 不會設定其進路：{places}</translation>
    </message>
    <message>
      <source>the axle count of {section} is disturbed</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>{section}計軸受擾</translation>
    </message>
    <message>
      <source>the block on {track} ({reason})</source>
      <extracomment>ars/journal/recover/lapsed.py</extracomment>
      <translation>{track}的封鎖（{reason}）</translation>
    </message>
    <message>
      <source>the cab's control panel cannot be reached</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>駕駛室控制盤連線異常</translation>
    </message>
    <message>
      <source>the cancellations of {trains}</source>
      <extracomment>ars/journal/recover/lapsed.py</extracomment>
      <translation>{trains} 次的停駛</translation>
    </message>
    <message>
      <source>the car monitor is already on</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>車廂監聽已啟動</translation>
    </message>
    <message>
      <source>the centre does not answer</source>
      <extracomment>ui/cli/duty.py</extracomment>
      <translation>中央裝置沒有回應</translation>
    </message>
    <message>
      <source>the centre does not know yesterday's trains, and these are not yet due to have finished: {trains}</source>
      <extracomment>ars/runtime/working_timetable.py</extracomment>
      <translation>行控中心沒有昨日列車的資料，下列列車依時刻表尚未到達終點：{trains}</translation>
    </message>
    <message>
      <source>the centre has restarted; it last recorded at {time}</source>
      <extracomment>ars/journal/replay/search.py</extracomment>
      <translation>行控中心已重新啟動；最後紀錄時間為 {time}</translation>
    </message>
    <message>
      <source>the centre has stopped</source>
      <extracomment>ars/runtime/session.py</extracomment>
      <translation>行控中心已停止運作</translation>
    </message>
    <message>
      <source>the centre is making an announcement</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>行控中心正在廣播</translation>
    </message>
    <message>
      <source>the centre is starting</source>
      <extracomment>ui/server/centre_host.py</extracomment>
      <translation>中央裝置啟動中</translation>
    </message>
    <message>
      <source>the centre is talking to a passenger</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>行控中心正與旅客通話</translation>
    </message>
    <message>
      <source>the centre is talking to the crew</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>行控中心正與車上人員通話</translation>
    </message>
    <message>
      <source>the centre is too far behind the clock</source>
      <extracomment>ctc/protocols/fieldbus/real.py</extracomment>
      <translation>中心處理落後時鐘過多</translation>
    </message>
    <message>
      <source>the centre was not started with policy optimise</source>
      <extracomment>ars/handlers/advice.py</extracomment>
      <translation>中央裝置未以 optimise 策略啟動</translation>
    </message>
    <message>
      <source>the centre was out of action from {since} to {until}, and has recovered</source>
      <extracomment>ars/journal/recover/restart.py</extracomment>
      <translation>行控中心於 {since} 至 {until} 停止運作，現已復原</translation>
    </message>
    <message>
      <source>the certificate of {url} is not trusted; SSL_CERT_FILE can name its authority</source>
      <extracomment>ui/remote/connection.py</extracomment>
      <translation>{url} 的憑證不受信任；可用 SSL_CERT_FILE 指定其憑證機構</translation>
    </message>
    <message>
      <source>the changes to the timetables of {trains}</source>
      <extracomment>ars/journal/recover/lapsed.py</extracomment>
      <translation>{trains} 次的時刻變更</translation>
    </message>
    <message>
      <source>the class table differs</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>列車等級資料表不同</translation>
    </message>
    <message>
      <source>the crew has ended the call</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>車上人員已結束通話</translation>
    </message>
    <message>
      <source>the crew in cab {car}</source>
      <extracomment>ctc/protocols/otc/views.py</extracomment>
      <translation>{car} 端駕駛室人員</translation>
    </message>
    <message>
      <source>the crew is making an announcement</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>車上人員正在廣播</translation>
    </message>
    <message>
      <source>the crew is talking to a passenger</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>車上人員正與旅客通話</translation>
    </message>
    <message>
      <source>the database cannot be used: {cause}</source>
      <extracomment>ui/server/context.py</extracomment>
      <translation>資料庫無法使用：{cause}</translation>
    </message>
    <message>
      <source>the delay threshold of rank {rank}</source>
      <extracomment>ars/journal/recover/lapsed.py</extracomment>
      <translation>等級 {rank} 的誤點警報門檻</translation>
    </message>
    <message>
      <source>the depot at {place}</source>
      <extracomment>ars/regulation/record.py</extracomment>
      <translation>{place}機務段</translation>
    </message>
    <message>
      <source>the displays cannot be reached</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>車上顯示器連線異常</translation>
    </message>
    <message>
      <source>the displays show only Big5, which does not have {letters}</source>
      <extracomment>ctc/protocols/otc/display.py</extracomment>
      <translation>顯示器僅能顯示 Big5 字元，其中沒有 {letters}</translation>
    </message>
    <message>
      <source>the edits to {trains}, which have gone too far to follow them</source>
      <extracomment>ars/journal/recover/retiming.py</extracomment>
      <translation>對 {trains} 次的修改，其已行駛過遠而無法適用</translation>
    </message>
    <message>
      <source>the edits to {trains}, which run as a dispatcher has changed them</source>
      <extracomment>ars/journal/recover/retiming.py</extracomment>
      <translation>對 {trains} 次的修改，其依調度員的變更行駛</translation>
    </message>
    <message>
      <source>the extra trains {trains}</source>
      <extracomment>ars/journal/recover/lapsed.py</extracomment>
      <translation>加班列車 {trains} 次</translation>
    </message>
    <message>
      <source>the field cannot be reached: {cause}</source>
      <extracomment>ui/cli/duty.py</extracomment>
      <translation>無法連上現場設備：{cause}</translation>
    </message>
    <message>
      <source>the handover of area {area} to {desk}</source>
      <extracomment>ars/journal/recover/lapsed.py</extracomment>
      <translation>{area}控制區移交給{desk}</translation>
    </message>
    <message>
      <source>the headway of {old} s becomes {new} s</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>列車間距由 {old} 秒改為 {new} 秒</translation>
    </message>
    <message>
      <source>the hold on {train} at {place}</source>
      <extracomment>ars/journal/recover/lapsed.py</extracomment>
      <translation>{train} 次在{place}的留置</translation>
    </message>
    <message>
      <source>the home signal of {place}</source>
      <extracomment>ars/regulation/record.py</extracomment>
      <translation>{place}進站號誌機</translation>
    </message>
    <message>
      <source>the instructor causes {trouble} at {target}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>教官於{target}設定狀況 {trouble}</translation>
    </message>
    <message>
      <source>the instructor ends {trouble} at {target}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>教官解除{target}的狀況 {trouble}</translation>
    </message>
    <message>
      <source>the interlocking will take your word that every train on {track} runs towards {place}</source>
      <extracomment>ars/handlers/signalling.py</extracomment>
      <translation>聯鎖裝置將依您的確認，認定{track}上的列車均開往{place}</translation>
    </message>
    <message>
      <source>the interlocking will take your word that no train is on {circuit}, or hidden beyond it</source>
      <extracomment>ars/handlers/signalling.py</extracomment>
      <translation>聯鎖裝置將依您的確認，認定{circuit}上沒有列車，其前方也沒有未被偵測到的列車</translation>
    </message>
    <message>
      <source>the interval, the count and the step between numbers must be above zero</source>
      <extracomment>timetable/edits.py</extracomment>
      <translation>間隔、列車數及車次增量都必須大於零</translation>
    </message>
    <message>
      <source>the journal cannot be written, and trains are still controlled: {cause}</source>
      <extracomment>ars/journal/record/writer.py</extracomment>
      <translation>行車紀錄無法寫入，列車仍持續控制：{cause}</translation>
    </message>
    <message>
      <source>the journal could not be written, and all since {time} is lost</source>
      <extracomment>ars/journal/replay/search.py</extracomment>
      <translation>行車紀錄無法寫入，{time} 以後的紀錄已遺失</translation>
    </message>
    <message>
      <source>the last throw of {points} was normal</source>
      <extracomment>ui/console/maintenance/screen.py</extracomment>
      <translation>{points}最近一次扳轉正常</translation>
    </message>
    <message>
      <source>the line has closed</source>
      <extracomment>ctc/protocols/krsa/master.py</extracomment>
      <translation>傳送線路已關閉</translation>
    </message>
    <message>
      <source>the link to {place} is down</source>
      <extracomment>ctc/supervision/route_checks.py</extracomment>
      <translation>{place}傳送線路斷訊</translation>
    </message>
    <message>
      <source>the machine of {points} did not finish its throw</source>
      <extracomment>ctc/protocols/mss/throws.py</extracomment>
      <translation>{points}未完成扳轉</translation>
    </message>
    <message>
      <source>the machine of {points} is worsening: it drew {drew} A, and normally draws {usual} A</source>
      <extracomment>ctc/protocols/mss/throws.py</extracomment>
      <translation>{points}正在劣化：動作電流 {drew} A，正常為 {usual} A</translation>
    </message>
    <message>
      <source>the machine of {points} is worsening: it took {took} s, and normally takes {usual} s</source>
      <extracomment>ctc/protocols/mss/throws.py</extracomment>
      <translation>{points}正在劣化：扳轉 {took} 秒，正常為 {usual} 秒</translation>
    </message>
    <message>
      <source>the name or the password is wrong</source>
      <extracomment>ui/server/routes/sessions.py</extracomment>
      <translation>名稱或密碼錯誤</translation>
    </message>
    <message>
      <source>the note becomes “{note}”</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>備註改為「{note}」</translation>
    </message>
    <message>
      <source>the only tracks left at {place} are too short for {train}</source>
      <extracomment>timetable/conflicts.py</extracomment>
      <translation>{place}剩餘的股道長度都不足以容納 {train} 次</translation>
    </message>
    <message>
      <source>the open plan</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>開啟中的計畫</translation>
    </message>
    <message>
      <source>the optimiser has failed, and the rules carry on</source>
      <extracomment>ars/handlers/advice.py</extracomment>
      <translation>最佳化程式故障，改依運轉整理原則繼續運轉</translation>
    </message>
    <message>
      <source>the optimiser's setting in area {area}</source>
      <extracomment>ars/journal/recover/lapsed.py</extracomment>
      <translation>{area}控制區的最佳化設定</translation>
    </message>
    <message>
      <source>the order chosen for {train} and {other}</source>
      <extracomment>ars/journal/recover/lapsed.py</extracomment>
      <translation>為 {train} 次與 {other} 次指定的順序</translation>
    </message>
    <message>
      <source>the outage of {section}</source>
      <extracomment>ars/journal/recover/lapsed.py</extracomment>
      <translation>{section}的斷電</translation>
    </message>
    <message>
      <source>the passenger intercom cannot be reached</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>緊急對講機連線異常</translation>
    </message>
    <message>
      <source>the plan has no trains</source>
      <extracomment>ars/studies/trial.py</extracomment>
      <translation>此時刻表沒有列車</translation>
    </message>
    <message>
      <source>the plan is damaged: {cause}</source>
      <extracomment>timetable/document.py</extracomment>
      <translation>時刻表已損毀：{cause}</translation>
    </message>
    <message>
      <source>the plans database reports a change</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>計畫資料庫回報異動</translation>
    </message>
    <message>
      <source>the positions of {trains}</source>
      <extracomment>ars/journal/recover/lapsed.py</extracomment>
      <translation>{trains} 次的位置</translation>
    </message>
    <message>
      <source>the priority routes differ</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>優先進路模式不同</translation>
    </message>
    <message>
      <source>the processors of system {system} disagree</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>{system} 系處理器表決不一致</translation>
    </message>
    <message>
      <source>the radio gateway cannot be reached</source>
      <extracomment>ars/handlers/radio.py</extracomment>
      <translation>無法連線至無線電閘道</translation>
    </message>
    <message>
      <source>the radio gateway cannot be reached, so no train's alarm or call is heard</source>
      <extracomment>ars/handlers/radio.py</extracomment>
      <translation>無法連線至無線電閘道，收不到任何列車的告警或來話</translation>
    </message>
    <message>
      <source>the removal of {trains} from the timetable, since they are running</source>
      <extracomment>ars/journal/recover/retiming.py</extracomment>
      <translation>自時刻表刪除 {trains} 次，因其正在運行</translation>
    </message>
    <message>
      <source>the request did not arrive within {seconds} s</source>
      <extracomment>ui/server/bodies.py</extracomment>
      <translation>請求未在 {seconds} 秒內送達</translation>
    </message>
    <message>
      <source>the request does not suit what the radio is doing</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>此要求與無線電目前的狀態不符</translation>
    </message>
    <message>
      <source>the request is larger than the limit of {size} kB</source>
      <extracomment>ui/server/bodies.py</extracomment>
      <translation>請求超過 {size} kB 的上限</translation>
    </message>
    <message>
      <source>the request is malformed: {cause}</source>
      <extracomment>ui/server/bodies.py</extracomment>
      <translation>請求格式錯誤：{cause}</translation>
    </message>
    <message>
      <source>the role {role} may not do this</source>
      <extracomment>ui/server/context.py</extracomment>
      <translation>{role} 角色無權執行此操作</translation>
    </message>
    <message>
      <source>the role {role} may not give this command</source>
      <extracomment>ars/runtime/people/territory.py</extracomment>
      <translation>{role} 角色無權下達此指令</translation>
    </message>
    <message>
      <source>the role {role} may not sit at {desk}</source>
      <extracomment>ui/server/routes/sessions.py</extracomment>
      <translation>{role} 角色不得使用 {desk}</translation>
    </message>
    <message>
      <source>the route of {train} to {track} is already set</source>
      <extracomment>ars/handlers/running.py</extracomment>
      <translation>{train} 次往{track}的進路已設定</translation>
    </message>
    <message>
      <source>the running times differ</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>運轉時分不同</translation>
    </message>
    <message>
      <source>the server at {url} does not answer</source>
      <extracomment>ui/remote/connection.py</extracomment>
      <translation>{url} 的伺服器沒有回應</translation>
    </message>
    <message>
      <source>the server now has another railway; close this window and open it again</source>
      <extracomment>ui/remote/stream.py</extracomment>
      <translation>伺服器已改用另一份路線資料；請關閉視窗後重新開啟</translation>
    </message>
    <message>
      <source>the session has ended; log in again</source>
      <extracomment>ui/remote/stream.py</extracomment>
      <translation>登入已失效，請重新登入</translation>
    </message>
    <message>
      <source>the simulated trains {trains}, for which the railway has no place</source>
      <extracomment>ars/journal/recover/start.py</extracomment>
      <translation>模擬列車 {trains} 次，路線上已無其位置</translation>
    </message>
    <message>
      <source>the simulation has stopped</source>
      <extracomment>ars/runtime/session.py</extracomment>
      <translation>模擬已停止</translation>
    </message>
    <message>
      <source>the speed is from 0 to {most} times real time</source>
      <extracomment>ars/runtime/session.py</extracomment>
      <translation>速度須為實際時間的 0 至 {most} 倍</translation>
    </message>
    <message>
      <source>the state of LEU {number} is unknown</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>LEU {number} 狀態不明</translation>
    </message>
    <message>
      <source>the station does not answer</source>
      <extracomment>ctc/protocols/krsa/master.py</extracomment>
      <translation>站裝置無回應</translation>
    </message>
    <message>
      <source>the station equipment at {place} has a fault</source>
      <extracomment>ars/tracking/equipment.py</extracomment>
      <translation>{place}站裝置故障</translation>
    </message>
    <message>
      <source>the station gave two different answers to one message</source>
      <extracomment>ctc/protocols/krsa/master.py</extracomment>
      <translation>站裝置對同一訊息作出兩種不同回應</translation>
    </message>
    <message>
      <source>the station refuses the message</source>
      <extracomment>ctc/protocols/krsa/master.py</extracomment>
      <translation>站裝置拒絕此訊息</translation>
    </message>
    <message>
      <source>the stopping patterns differ</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>通過／停車模式不同</translation>
    </message>
    <message>
      <source>the text takes {size} bytes, and the displays hold {most}; a Chinese character takes two</source>
      <extracomment>ctc/protocols/otc/display.py</extracomment>
      <translation>文字共 {size} 位元組，顯示器上限為 {most}；每個中文字佔兩個位元組</translation>
    </message>
    <message>
      <source>the time must be within the next 24 hours</source>
      <extracomment>ars/handlers/running.py</extracomment>
      <translation>時刻須在未來 24 小時內</translation>
    </message>
    <message>
      <source>the timetable has been edited, and these trains follow it: {trains}</source>
      <extracomment>ars/journal/recover/restart.py</extracomment>
      <translation>時刻表已修改，下列車次依新時刻行駛：{trains}</translation>
    </message>
    <message>
      <source>the timetables of {trains}, which do not fit this railway</source>
      <extracomment>ars/journal/recover/lapsed.py</extracomment>
      <translation>{trains} 次的時刻，與本路線不符</translation>
    </message>
    <message>
      <source>the track chosen for {train} at {place}</source>
      <extracomment>ars/journal/recover/lapsed.py</extracomment>
      <translation>為 {train} 次在{place}指定的股道</translation>
    </message>
    <message>
      <source>the train gives no reason</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>列車未說明原因</translation>
    </message>
    <message>
      <source>the train has no such recording</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>列車上沒有此預錄廣播</translation>
    </message>
    <message>
      <source>the train radio reports a change</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>列車無線電回報狀態變更</translation>
    </message>
    <message>
      <source>the train starts, ends or reverses at {place}, so it must stop</source>
      <extracomment>timetable/timing.py</extracomment>
      <translation>列車在{place}始發、終到或折返，因此必須停車</translation>
    </message>
    <message>
      <source>the two trains share no line at {place}</source>
      <extracomment>ars/handlers/running.py</extracomment>
      <translation>兩列車在{place}沒有共用的路線</translation>
    </message>
    <message>
      <source>the voltage of {circuit} is out of limits</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>{circuit}電壓超出限值</translation>
    </message>
    <message>
      <source>the working timetable cannot be used: {cause}</source>
      <extracomment>ars/runtime/working_timetable.py</extracomment>
      <translation>無法使用實施時刻表：{cause}</translation>
    </message>
    <message>
      <source>the working timetable has been edited, and the centre still runs these trains as before: {trains}</source>
      <extracomment>ars/runtime/working_timetable.py</extracomment>
      <translation>實施時刻表已被修改，但行控中心仍依原時刻運轉下列列車：{trains}</translation>
    </message>
    <message>
      <source>the {start}–{finish} line</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{start}–{finish}間路線</translation>
    </message>
    <message>
      <source>there are already {count} notices; withdraw one</source>
      <extracomment>ui/web/notices.py</extracomment>
      <translation>已有 {count} 則通告，請先撤除一則</translation>
    </message>
    <message>
      <source>there are no trains for {date}</source>
      <extracomment>ars/runtime/working_timetable.py</extracomment>
      <translation>{date} 沒有排定列車</translation>
    </message>
    <message>
      <source>there is already a train {train} today</source>
      <extracomment>ars/handlers/timetable.py</extracomment>
      <translation>今日已有 {train} 次列車</translation>
    </message>
    <message>
      <source>there is no area {area}</source>
      <extracomment>ui/server/routes/areas.py</extracomment>
      <translation>沒有 {area} 這個調度區</translation>
    </message>
    <message>
      <source>there is no desk {desk}</source>
      <extracomment>ui/server/routes/areas.py</extracomment>
      <translation>沒有調度台 {desk}</translation>
    </message>
    <message>
      <source>there is no fault {number}</source>
      <extracomment>ui/web/faults.py</extracomment>
      <translation>沒有編號 {number} 的故障</translation>
    </message>
    <message>
      <source>there is no indication from {track}</source>
      <extracomment>ctc/supervision/route_checks.py</extracomment>
      <translation>{track}無表示</translation>
    </message>
    <message>
      <source>there is no path for {train} at {time} that loses less than {hours} hours</source>
      <extracomment>timetable/pathfinding.py</extracomment>
      <translation>{train} 次於 {time} 開車，找不到延後少於 {hours} 小時的運行線</translation>
    </message>
    <message>
      <source>there is no recorded day {day}</source>
      <extracomment>ui/server/routes/days.py</extracomment>
      <translation>沒有 {day} 的紀錄</translation>
    </message>
    <message>
      <source>there is no station {station}</source>
      <extracomment>ui/web/api.py</extracomment>
      <translation>沒有 {station} 這個車站</translation>
    </message>
    <message>
      <source>there is no such alarm</source>
      <extracomment>ars/handlers/dispatch.py</extracomment>
      <translation>沒有這項警報</translation>
    </message>
    <message>
      <source>there is no such cab intercom</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>沒有此駕駛室對講機</translation>
    </message>
    <message>
      <source>there is no such notice</source>
      <extracomment>ui/web/notices.py</extracomment>
      <translation>沒有這則通告</translation>
    </message>
    <message>
      <source>there is no such page</source>
      <extracomment>ui/web/routes.py</extracomment>
      <translation>沒有這個頁面</translation>
    </message>
    <message>
      <source>there is no such passenger intercom</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>沒有此緊急對講機</translation>
    </message>
    <message>
      <source>there is no such session</source>
      <extracomment>ui/server/routes/sessions.py</extracomment>
      <translation>沒有此登入</translation>
    </message>
    <message>
      <source>there is no text to show</source>
      <extracomment>ctc/protocols/otc/display.py</extracomment>
      <translation>沒有要顯示的文字</translation>
    </message>
    <message>
      <source>there is no train without a number in that window of {track}</source>
      <extracomment>ars/handlers/numbers.py</extracomment>
      <translation>{track}的該車次窗內沒有無車次的列車</translation>
    </message>
    <message>
      <source>there is no train {train}</source>
      <extracomment>ars/handlers/lookup.py</extracomment>
      <translation>沒有 {train} 次列車</translation>
    </message>
    <message>
      <source>there is no train {train} today</source>
      <extracomment>ui/web/api.py</extracomment>
      <translation>今日沒有 {train} 次</translation>
    </message>
    <message>
      <source>these routes do not follow on from each other</source>
      <extracomment>ars/handlers/signalling.py</extracomment>
      <translation>這些進路前後不相連</translation>
    </message>
    <message>
      <source>these stations are in Local mode or out of touch, and stay as they are: {places}</source>
      <extracomment>ars/handlers/signalling.py</extracomment>
      <translation>下列車站為就地模式或通訊中斷，維持原狀：{places}</translation>
    </message>
    <message>
      <source>this Idempotency-Key has been used for another command</source>
      <extracomment>ui/server/centre_host.py</extracomment>
      <translation>此 Idempotency-Key 已用於另一個指令</translation>
    </message>
    <message>
      <source>this desk has no area</source>
      <extracomment>ars/runtime/people/territory.py</extracomment>
      <translation>本調度台沒有管轄區</translation>
    </message>
    <message>
      <source>this desk is out of touch with the centre</source>
      <extracomment>ui/console/desk.py</extracomment>
      <translation>本調度台與中央失去聯繫</translation>
    </message>
    <message>
      <source>this is a replay of {day}, not the railway as it is now</source>
      <extracomment>ui/replay/window.py</extracomment>
      <translation>這是 {day} 的重播，並非目前的行車狀況</translation>
    </message>
    <message>
      <source>this railway has no {name}</source>
      <extracomment>ars/handlers/lookup.py</extracomment>
      <translation>本路線沒有 {name}</translation>
    </message>
    <message>
      <source>this railway is not simulated here</source>
      <extracomment>ars/runtime/session.py</extracomment>
      <translation>此路線並非在此模擬</translation>
    </message>
    <message>
      <source>this server has given up the lead</source>
      <extracomment>ars/runtime/standby/election.py</extracomment>
      <translation>本伺服器已交出主控權</translation>
    </message>
    <message>
      <source>this server has given up the lead, as it was out of touch with the database for too long</source>
      <extracomment>ars/runtime/standby/lease.py</extracomment>
      <translation>本伺服器與資料庫失聯過久，已交出主控權</translation>
    </message>
    <message>
      <source>this server is standing by</source>
      <extracomment>ui/cli/duty.py</extracomment>
      <translation>本伺服器備援待命中</translation>
    </message>
    <message>
      <source>this server is taking the lead</source>
      <extracomment>ui/cli/duty.py</extracomment>
      <translation>本伺服器正在接手主控</translation>
    </message>
    <message>
      <source>this server was started with another timetable or policy, and keeps to the leader's</source>
      <extracomment>ars/journal/recover/restart.py</extracomment>
      <translation>本伺服器啟動時的時刻表或運轉整理方式不同，仍沿用原主機的設定</translation>
    </message>
    <message>
      <source>throw {points}: {lie}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>扳轉{points}：{lie}</translation>
    </message>
    <message>
      <source>to {place}</source>
      <extracomment>ui/console/panel/fans.py</extracomment>
      <translation>往{place}</translation>
    </message>
    <message>
      <source>too many requests; try again in {seconds} s</source>
      <extracomment>ui/server/throttle.py</extracomment>
      <translation>請求過於頻繁；請於 {seconds} 秒後再試</translation>
    </message>
    <message>
      <source>too many streams are open</source>
      <extracomment>ui/server/routes/watching.py</extracomment>
      <translation>開啟的連線過多</translation>
    </message>
    <message>
      <source>track circuit {name} at {place}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{place} {name} 軌道電路</translation>
    </message>
    <message>
      <source>train {number}</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>{number} 次</translation>
    </message>
    <message>
      <source>train {train} must run between 00:00:00 and {latest}</source>
      <extracomment>timetable/edits.py</extracomment>
      <translation>{train} 次的時刻必須在 00:00:00 至 {latest} 之間</translation>
    </message>
    <message>
      <source>train {train} runs from {start} to {finish}, and this railway has no such section</source>
      <extracomment>timetable/document.py</extracomment>
      <translation>{train} 次行經 {start} 至 {finish}，但本路線沒有此區間</translation>
    </message>
    <message>
      <source>trains in its zone: {count}</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>轄區內列車數：{count}</translation>
    </message>
    <message>
      <source>trains will be routed over {track} again ({reason})</source>
      <extracomment>ars/handlers/signalling.py</extracomment>
      <translation>列車將再度行經{track}（{reason}）</translation>
    </message>
    <message>
      <source>turn {train} short at {place}, to free {track}</source>
      <extracomment>ars/routing/standstill.py</extracomment>
      <translation>請將 {train} 次縮短行駛至{place}，以騰出{track}</translation>
    </message>
    <message>
      <source>two different plans are needed</source>
      <extracomment>timetable/store.py</extracomment>
      <translation>須選擇兩份不同的時刻表</translation>
    </message>
    <message>
      <source>two different trains are needed</source>
      <extracomment>timetable/edits.py</extracomment>
      <translation>須指定兩列不同的列車</translation>
    </message>
    <message>
      <source>two trains have the number {train}</source>
      <extracomment>timetable/conflicts.py</extracomment>
      <translation>有兩列車的車次同為 {train}</translation>
    </message>
    <message>
      <source>two trains of that day have the same number</source>
      <extracomment>ars/handlers/timetable.py</extracomment>
      <translation>該日有兩列車的車次相同</translation>
    </message>
    <message>
      <source>unintended stop between stations</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>站間非預期停車</translation>
    </message>
    <message>
      <source>unknown</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>不明</translation>
    </message>
    <message>
      <source>unknown train “{train}” (radio {issi})</source>
      <extracomment>ars/handlers/radio.py</extracomment>
      <translation>不明車次「{train}」（無線電 {issi}）</translation>
    </message>
    <message>
      <source>unoccupied</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>無車</translation>
    </message>
    <message>
      <source>version {number} brought back</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>已還原第 {number} 版</translation>
    </message>
    <message>
      <source>viewer</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>監看人員</translation>
    </message>
    <message>
      <source>vouch that the direction of {line} is {forward}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>確認{line}的運轉方向為{forward}</translation>
    </message>
    <message>
      <source>vouch that {circuit} is clear</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>確認{circuit}無車</translation>
    </message>
    <message>
      <source>waiting for the first indications from the centre</source>
      <extracomment>ui/console/desk.py</extracomment>
      <translation>等候中央傳來表示</translation>
    </message>
    <message>
      <source>weigh what the optimiser has found</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>評估最佳化結果</translation>
    </message>
    <message>
      <source>what answers at {url} is not a meetpass server of this version</source>
      <extracomment>ui/remote/connection.py</extracomment>
      <translation>{url} 不是此版本的 meetpass 伺服器</translation>
    </message>
    <message>
      <source>work out the meets</source>
      <extracomment>ui/editor/commands.py</extracomment>
      <translation>排定交會</translation>
    </message>
    <message>
      <source>working {signal} by hand</source>
      <extracomment>ars/journal/recover/lapsed.py</extracomment>
      <translation>{signal}的手動控制</translation>
    </message>
    <message>
      <source>working {trains} by hand</source>
      <extracomment>ars/journal/recover/lapsed.py</extracomment>
      <translation>{trains} 次的手動控制</translation>
    </message>
    <message>
      <source>{action}: confirmed by the train</source>
      <extracomment>ctc/protocols/otc/views.py</extracomment>
      <translation>{action}：列車已確認</translation>
    </message>
    <message>
      <source>{action}: several trains gain a few seconds</source>
      <extracomment>ars/optimiser/weighing.py</extracomment>
      <translation>{action}：數列車各減少誤點數秒</translation>
    </message>
    <message>
      <source>{action}: the train cannot, because {cause}</source>
      <extracomment>ctc/protocols/otc/views.py</extracomment>
      <translation>{action}：列車無法執行，因為{cause}</translation>
    </message>
    <message>
      <source>{action}: the train did not answer</source>
      <extracomment>ctc/protocols/otc/views.py</extracomment>
      <translation>{action}：列車未回應</translation>
    </message>
    <message>
      <source>{action}: waiting for the train</source>
      <extracomment>ctc/protocols/otc/views.py</extracomment>
      <translation>{action}：等候列車回應</translation>
    </message>
    <message>
      <source>{action}: {effects}</source>
      <extracomment>ars/optimiser/weighing.py</extracomment>
      <translation>{action}：{effects}</translation>
    </message>
    <message>
      <source>{address} cannot be opened, and will be tried again: {cause}</source>
      <extracomment>ctc/protocols/fieldbus/bus.py</extracomment>
      <translation>無法開啟 {address}，稍後重試：{cause}</translation>
    </message>
    <message>
      <source>{anemometer} reads 20 to 25 m/s</source>
      <extracomment>ars/tracking/equipment.py</extracomment>
      <translation>{anemometer}風速 20 至 25 m/s</translation>
    </message>
    <message>
      <source>{anemometer} reads over 25 m/s</source>
      <extracomment>ars/tracking/equipment.py</extracomment>
      <translation>{anemometer}風速超過 25 m/s</translation>
    </message>
    <message>
      <source>{before} → {after}</source>
      <extracomment>ui/console/terms.py</extracomment>
      <translation>{before} → {after}</translation>
    </message>
    <message>
      <source>{cause} (inferred)</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>{cause}（推定）</translation>
    </message>
    <message>
      <source>{change} until {time}</source>
      <extracomment>ui/console/advice/what_if.py</extracomment>
      <translation>{change}，至 {time} 止</translation>
    </message>
    <message>
      <source>{circuit} has not cleared out of sequence</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>{circuit}並非因順序異常而保持佔用</translation>
    </message>
    <message>
      <source>{circuit} is locked by {route}</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>{circuit}已被{route}鎖錠</translation>
    </message>
    <message>
      <source>{circuit} is occupied</source>
      <extracomment>ctc/interlocking/relays.py</extracomment>
      <translation>{circuit}有車</translation>
    </message>
    <message>
      <source>{circuit} shows occupied with no train known</source>
      <extracomment>ars/tracking/equipment.py</extracomment>
      <translation>{circuit}表示有車，但無對應車次</translation>
    </message>
    <message>
      <source>{command} off – {subject}</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>解除{command}：{subject}</translation>
    </message>
    <message>
      <source>{command} on – {subject}</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>設定{command}：{subject}</translation>
    </message>
    <message>
      <source>{command} – {subject}</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>{command}：{subject}</translation>
    </message>
    <message>
      <source>{command}: accepted</source>
      <extracomment>ars/journal/replay/search.py</extracomment>
      <translation>{command}：已接受</translation>
    </message>
    <message>
      <source>{command}: refused, as {cause}</source>
      <extracomment>ars/journal/replay/search.py</extracomment>
      <translation>{command}：已拒絕，因為{cause}</translation>
    </message>
    <message>
      <source>{command}: there is no “{field}” to choose.</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>{command}：沒有可選的「{field}」。</translation>
    </message>
    <message>
      <source>{command}: to be confirmed, as {cause}</source>
      <extracomment>ars/journal/replay/search.py</extracomment>
      <translation>{command}：須再確認，因為{cause}</translation>
    </message>
    <message>
      <source>{count} bytes of station state, in its maker's own form</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>站場狀態 {count} 位元組（廠商自訂格式）</translation>
    </message>
    <message>
      <source>{count} more</source>
      <extracomment>ctc/protocols/otc/views.py</extracomment>
      <translation>另 {count} 項</translation>
    </message>
    <message>
      <source>{count} other trains</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>另 {count} 班列車</translation>
    </message>
    <message>
      <source>{count} trains</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>{count} 列車</translation>
    </message>
    <message>
      <source>{crossing} is not closed</source>
      <extracomment>ctc/interlocking/proving.py</extracomment>
      <translation>{crossing}尚未關閉</translation>
    </message>
    <message>
      <source>{crossing} would close too late for trains from the other interlocking on {line}</source>
      <extracomment>ctc/protocols/ocs/mixing.py</extracomment>
      <translation>對於{line}上來自另一聯鎖裝置的列車，{crossing}將來不及遮斷</translation>
    </message>
    <message>
      <source>{day}, {date}</source>
      <extracomment>ui/editor/terms.py</extracomment>
      <translation>{day}（{date}）</translation>
    </message>
    <message>
      <source>{decision} (advice accepted)</source>
      <extracomment>ars/optimiser/adviser.py</extracomment>
      <translation>{decision}（採納建議）</translation>
    </message>
    <message>
      <source>{decision} (dispatcher)</source>
      <extracomment>ars/regulation/record.py</extracomment>
      <translation>{decision}（調度員）</translation>
    </message>
    <message>
      <source>{decision} (optimiser)</source>
      <extracomment>ars/optimiser/adviser.py</extracomment>
      <translation>{decision}（最佳化）</translation>
    </message>
    <message>
      <source>{decision} (rule {rule})</source>
      <extracomment>ars/regulation/record.py</extracomment>
      <translation>{decision}（原則 {rule}）</translation>
    </message>
    <message>
      <source>{desk} already has area {area}</source>
      <extracomment>ui/server/routes/areas.py</extracomment>
      <translation>{desk} 已管轄{area}</translation>
    </message>
    <message>
      <source>{desk} offers you area {area}.</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>{desk} 要將{area}管轄區交接給您。</translation>
    </message>
    <message>
      <source>{equipment} has failed</source>
      <extracomment>ctc/interlocking/proving.py</extracomment>
      <translation>{equipment}故障</translation>
    </message>
    <message>
      <source>{file} cannot be written: {cause}</source>
      <extracomment>ui/console/advice/advising.py</extracomment>
      <translation>無法寫入 {file}：{cause}</translation>
    </message>
    <message>
      <source>{first} and {count} more</source>
      <extracomment>ctc/base/text.py</extracomment>
      <translation>{first}，另有 {count} 項</translation>
    </message>
    <message>
      <source>{first} and {second} are both on {place} track {track}</source>
      <extracomment>timetable/conflicts.py</extracomment>
      <translation>{first} 次與 {second} 次同時使用{place}第 {track} 股道</translation>
    </message>
    <message>
      <source>{first} and {second} meet head on between {start} and {finish}</source>
      <extracomment>timetable/conflicts.py</extracomment>
      <translation>{first} 次與 {second} 次在{start}至{finish}間對向衝突</translation>
    </message>
    <message>
      <source>{first} – {last}</source>
      <extracomment>ui/charts/axis.py</extracomment>
      <translation>{first}－{last}</translation>
    </message>
    <message>
      <source>{first} – {last} ({line})</source>
      <extracomment>ui/charts/axis.py</extracomment>
      <translation>{first}－{last}（{line}）</translation>
    </message>
    <message>
      <source>{first}, {second}</source>
      <extracomment>ars/optimiser/weighing.py</extracomment>
      <translation>{first}，{second}</translation>
    </message>
    <message>
      <source>{incident} ({size}) cost 1 other train {lost}.</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>{incident}（{size}），使另 1 列車延誤 {lost}。</translation>
    </message>
    <message>
      <source>{incident} ({size}) cost {count} other trains {lost}.</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>{incident}（{size}），使另 {count} 列車共延誤 {lost}。</translation>
    </message>
    <message>
      <source>{incident} ({size}) delayed no other train.</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>{incident}（{size}），未影響其他列車。</translation>
    </message>
    <message>
      <source>{incident}: 1 train lost {lost}.</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>{incident}：1 列車延誤 {lost}。</translation>
    </message>
    <message>
      <source>{incident}: {count} trains lost {lost}.</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>{incident}：{count} 列車共延誤 {lost}。</translation>
    </message>
    <message>
      <source>{incident}: {size}. Inferred knock-on to other trains ({count}): {lost}.</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>{incident}：{size}。推定對其他列車（{count} 班）的連帶延誤：{lost}。</translation>
    </message>
    <message>
      <source>{incident}: {size}. No knock-on to other trains is inferred.</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>{incident}：{size}。未推定出對其他列車的連帶延誤。</translation>
    </message>
    <message>
      <source>{index} of {count}: {way}</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>{index}／{count}：{way}</translation>
    </message>
    <message>
      <source>{kind} alarm for device {number}</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>{number} 號設備的 {kind} 警報</translation>
    </message>
    <message>
      <source>{kind} alarm for {device}</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>{device}的 {kind} 警報</translation>
    </message>
    <message>
      <source>{kind} {journey}
{position} · {control}</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>{kind} {journey}
{position} · {control}</translation>
    </message>
    <message>
      <source>{lamp} at {element}: {on}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>{element}{lamp}：{on}</translation>
    </message>
    <message>
      <source>{line} is occupied in the other direction</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>{line}有對向列車</translation>
    </message>
    <message>
      <source>{line} is set for the other direction</source>
      <extracomment>ctc/interlocking/proving.py</extracomment>
      <translation>{line}的運轉方向相反</translation>
    </message>
    <message>
      <source>{lock} is not normal</source>
      <extracomment>ctc/interlocking/proving.py</extracomment>
      <translation>{lock}非定位</translation>
    </message>
    <message>
      <source>{minutes} min</source>
      <extracomment>ars/regulation/record.py</extracomment>
      <translation>{minutes} 分</translation>
    </message>
    <message>
      <source>{minutes} min late</source>
      <extracomment>ui/console/panel/tips.py</extracomment>
      <translation>誤點 {minutes} 分</translation>
    </message>
    <message>
      <source>{minutes} min late so far</source>
      <extracomment>ui/web/screens/parts.py</extracomment>
      <translation>目前誤點 {minutes} 分</translation>
    </message>
    <message>
      <source>{name} does not take that control</source>
      <extracomment>ctc/interlocking/interlocking.py</extracomment>
      <translation>{name}不接受此控制</translation>
    </message>
    <message>
      <source>{name} has no version {number}</source>
      <extracomment>timetable/store.py</extracomment>
      <translation>{name} 沒有第 {number} 版</translation>
    </message>
    <message>
      <source>{name} is empty</source>
      <extracomment>timetable/store.py</extracomment>
      <translation>{name} 是空的</translation>
    </message>
    <message>
      <source>{name} is not a base plan</source>
      <extracomment>timetable/store.py</extracomment>
      <translation>{name} 不是基本時刻表</translation>
    </message>
    <message>
      <source>{name} is not a mode</source>
      <extracomment>ars/handlers/signalling.py</extracomment>
      <translation>{name} 不是控制模式</translation>
    </message>
    <message>
      <source>{name} is not a permission</source>
      <extracomment>ars/handlers/signalling.py</extracomment>
      <translation>{name} 不是許可項目</translation>
    </message>
    <message>
      <source>{name} is not a plan: use monday to sunday, spare1 to spare9, or a date as YYYY-MM-DD</source>
      <extracomment>timetable/store.py</extracomment>
      <translation>{name} 不是時刻表名稱：請用 monday 至 sunday、spare1 至 spare9，或 YYYY-MM-DD 格式的日期</translation>
    </message>
    <message>
      <source>{name} is not worked over OCS</source>
      <extracomment>ctc/protocols/ocs/hosted.py</extracomment>
      <translation>{name}並非經由 OCS 控制</translation>
    </message>
    <message>
      <source>{name} is {state}</source>
      <extracomment>ctc/protocols/ocs/connection.py</extracomment>
      <translation>{name} 為 {state}</translation>
    </message>
    <message>
      <source>{name} of unit {unit} has not reported, and is unknown</source>
      <extracomment>ctc/protocols/ocs/connection.py</extracomment>
      <translation>單元 {unit} 的 {name} 未回報，狀態不明</translation>
    </message>
    <message>
      <source>{name} reports: {fault}</source>
      <extracomment>ctc/protocols/fieldbus/links/mss.py</extracomment>
      <translation>{name} 回報：{fault}</translation>
    </message>
    <message>
      <source>{name} reports: {fault}, and {more} more</source>
      <extracomment>ctc/protocols/fieldbus/links/mss.py</extracomment>
      <translation>{name} 回報：{fault}，另有 {more} 項</translation>
    </message>
    <message>
      <source>{name} would not go off, so its unit is disconnected</source>
      <extracomment>ctc/protocols/ocs/connection.py</extracomment>
      <translation>{name} 無法關閉，已中斷其單元的連線</translation>
    </message>
    <message>
      <source>{one}, {other}</source>
      <extracomment>ctc/base/text.py</extracomment>
      <translation>{one}、{other}</translation>
    </message>
    <message>
      <source>{operator} is working at {desk}</source>
      <extracomment>ui/server/routes/sessions.py</extracomment>
      <translation>{operator} 正在 {desk} 值勤</translation>
    </message>
    <message>
      <source>{other} does not start from a station where {train} ends</source>
      <extracomment>ars/handlers/timetable.py</extracomment>
      <translation>{other} 次不是由 {train} 次的終點站始發</translation>
    </message>
    <message>
      <source>{other} does not start where {train} ends, after it has arrived</source>
      <extracomment>timetable/edits.py</extracomment>
      <translation>{other} 次並非在 {train} 次到達後由其終點站始發</translation>
    </message>
    <message>
      <source>{other} overtakes {train} at {place}</source>
      <extracomment>ars/handlers/running.py</extracomment>
      <translation>{train} 次在{place}待避 {other} 次</translation>
    </message>
    <message>
      <source>{packet} for {name} was not delivered in time</source>
      <extracomment>ctc/protocols/ocs/session.py</extracomment>
      <translation>給 {name} 的 {packet} 未及時送達</translation>
    </message>
    <message>
      <source>{packet} for {name} was rejected: {reason}</source>
      <extracomment>ctc/protocols/ocs/session.py</extracomment>
      <translation>給 {name} 的 {packet} 遭拒絕：{reason}</translation>
    </message>
    <message>
      <source>{part} alarm {number}</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>{part} 警報 {number}</translation>
    </message>
    <message>
      <source>{part} fault {bits}</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>{part} 故障 {bits}</translation>
    </message>
    <message>
      <source>{place} already has three stored routes</source>
      <extracomment>ars/handlers/signalling.py</extracomment>
      <translation>{place}已儲存三條進路</translation>
    </message>
    <message>
      <source>{place} has no interlocking</source>
      <extracomment>ctc/simulator/peers/bare.py</extracomment>
      <translation>{place}沒有聯鎖裝置</translation>
    </message>
    <message>
      <source>{place} has no platform</source>
      <extracomment>ars/handlers/timetable.py</extracomment>
      <translation>{place}沒有月台</translation>
    </message>
    <message>
      <source>{place} has no track left for {train}: it has only {tracks}</source>
      <extracomment>timetable/conflicts.py</extracomment>
      <translation>{place}已無股道可供 {train} 次使用：該站只有 {tracks} 股道</translation>
    </message>
    <message>
      <source>{place} has no track {number}</source>
      <extracomment>ui/web/api.py</extracomment>
      <translation>{place}沒有第 {number} 股</translation>
    </message>
    <message>
      <source>{place} has no track {track} for {train}</source>
      <extracomment>timetable/conflicts.py</extracomment>
      <translation>{place}沒有 {train} 次指定的第 {track} 股道</translation>
    </message>
    <message>
      <source>{place} is a halt, and has no signals</source>
      <extracomment>ars/handlers/running.py</extracomment>
      <translation>{place}是招呼站，沒有號誌機</translation>
    </message>
    <message>
      <source>{place} is in Local mode</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>{place}為就地模式</translation>
    </message>
    <message>
      <source>{place} is not ahead of {train}</source>
      <extracomment>ars/handlers/lookup.py</extracomment>
      <translation>{place}不在 {train} 次的前方</translation>
    </message>
    <message>
      <source>{place} is not in Local mode</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>{place}非就地模式</translation>
    </message>
    <message>
      <source>{place} is shunting</source>
      <extracomment>ctc/supervision/route_checks.py</extracomment>
      <translation>{place}調車中</translation>
    </message>
    <message>
      <source>{place} is under maintenance</source>
      <extracomment>ctc/supervision/route_checks.py</extracomment>
      <translation>{place}保養中</translation>
    </message>
    <message>
      <source>{place} is worked by the dispatcher</source>
      <extracomment>ctc/supervision/route_checks.py</extracomment>
      <translation>{place}由調度員控制</translation>
    </message>
    <message>
      <source>{place} is worked from its own panel</source>
      <extracomment>ars/runtime/people/handover.py</extracomment>
      <translation>{place}由就地控制盤操作</translation>
    </message>
    <message>
      <source>{place} reports: {fault}</source>
      <extracomment>ars/tracking/equipment.py</extracomment>
      <translation>{place}回報：{fault}</translation>
    </message>
    <message>
      <source>{place} track {number}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{place} {number} 股</translation>
    </message>
    <message>
      <source>{place} track {track} is too short for {train}</source>
      <extracomment>timetable/conflicts.py</extracomment>
      <translation>{place}第 {track} 股道長度不足以容納 {train} 次</translation>
    </message>
    <message>
      <source>{place}: any track</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>{place}：不指定股道</translation>
    </message>
    <message>
      <source>{place}: no longer stops</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>{place}：改為通過</translation>
    </message>
    <message>
      <source>{place}: now stops, {times}</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>{place}：改為停車，{times}</translation>
    </message>
    <message>
      <source>{place}: track {track}</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>{place}：第 {track} 股道</translation>
    </message>
    <message>
      <source>{place}: {arrival} – {departure}</source>
      <extracomment>ui/graph/view.py</extracomment>
      <translation>{place}：{arrival}－{departure}</translation>
    </message>
    <message>
      <source>{place}: {old} becomes {new}</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>{place}：{old} 改為 {new}</translation>
    </message>
    <message>
      <source>{plan} assigned to {day}</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>已將「{plan}」指定給{day}</translation>
    </message>
    <message>
      <source>{plan} emptied</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>已清空「{plan}」</translation>
    </message>
    <message>
      <source>{plan} has been changed since, so it is left as it is.</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>{plan}之後已被修改，因此維持現狀。</translation>
    </message>
    <message>
      <source>{plan} has unsaved changes. Save it first.</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>「{plan}」有尚未儲存的變更，請先儲存。</translation>
    </message>
    <message>
      <source>{plan} – {railway} – meetpass editor</source>
      <extracomment>ui/editor/window.py</extracomment>
      <translation>{plan}－{railway}－meetpass 時刻表編輯</translation>
    </message>
    <message>
      <source>{plan}, version {number}</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>{plan}，第 {number} 版</translation>
    </message>
    <message>
      <source>{points} are locked by {route}</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>{points}已被{route}鎖錠</translation>
    </message>
    <message>
      <source>{points} are not detected</source>
      <extracomment>ctc/interlocking/proving.py</extracomment>
      <translation>{points}無方位表示</translation>
    </message>
    <message>
      <source>{points} have failed</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>{points}故障</translation>
    </message>
    <message>
      <source>{points} moved under {train}</source>
      <extracomment>ctc/simulator/equipment/safety.py</extracomment>
      <translation>{points}在 {train} 次通過時扳轉</translation>
    </message>
    <message>
      <source>{present} present, {count} on record</source>
      <extracomment>ui/web/screens/entries.py</extracomment>
      <translation>未排除 {present} 件，共 {count} 件</translation>
    </message>
    <message>
      <source>{radio}, software {version}</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>{radio}，軟體 {version}</translation>
    </message>
    <message>
      <source>{railway} – meetpass console</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>{railway} – meetpass 調度台</translation>
    </message>
    <message>
      <source>{route} has been set by hand</source>
      <extracomment>ars/routing/reservations.py</extracomment>
      <translation>{route}已手動設定</translation>
    </message>
    <message>
      <source>{route} is already set</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>{route}已設定</translation>
    </message>
    <message>
      <source>{route} is already stored</source>
      <extracomment>ars/handlers/signalling.py</extracomment>
      <translation>{route}已儲存</translation>
    </message>
    <message>
      <source>{route} is held for an approaching train</source>
      <extracomment>ctc/interlocking/release.py</extracomment>
      <translation>{route}因列車接近而保持鎖錠</translation>
    </message>
    <message>
      <source>{route} is in the way</source>
      <extracomment>ctc/supervision/route_checks.py</extracomment>
      <translation>受{route}妨礙</translation>
    </message>
    <message>
      <source>{route} is not locked</source>
      <extracomment>ctc/interlocking/proving.py</extracomment>
      <translation>{route}未鎖錠</translation>
    </message>
    <message>
      <source>{route} is not set</source>
      <extracomment>ctc/interlocking/interlocking.py</extracomment>
      <translation>{route}未設定</translation>
    </message>
    <message>
      <source>{route} is not stored</source>
      <extracomment>ars/handlers/signalling.py</extracomment>
      <translation>{route}未儲存</translation>
    </message>
    <message>
      <source>{route} is set</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>{route}已設定</translation>
    </message>
    <message>
      <source>{route} is set the other way</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>對向已設定{route}</translation>
    </message>
    <message>
      <source>{route} is stored</source>
      <extracomment>ars/runtime/people/handover.py</extracomment>
      <translation>{route}已儲存</translation>
    </message>
    <message>
      <source>{rows} rows of {columns} cells do not fit here.</source>
      <extracomment>ui/editor/grid.py</extracomment>
      <translation>此處放不下 {rows} 列 {columns} 欄。</translation>
    </message>
    <message>
      <source>{running} running, {late} late so far</source>
      <extracomment>ui/web/screens/trains.py</extracomment>
      <translation>運行中 {running} 列，目前誤點 {late} 列</translation>
    </message>
    <message>
      <source>{seconds} s</source>
      <extracomment>ars/regulation/record.py</extracomment>
      <translation>{seconds} 秒</translation>
    </message>
    <message>
      <source>{second} is less than {headway} s behind {first} between {start} and {finish}</source>
      <extracomment>timetable/conflicts.py</extracomment>
      <translation>{second} 次在{start}至{finish}間與前行的 {first} 次間距不足 {headway} 秒</translation>
    </message>
    <message>
      <source>{second} would overtake {first} between {start} and {finish}</source>
      <extracomment>timetable/conflicts.py</extracomment>
      <translation>{second} 次會在{start}至{finish}間追越 {first} 次</translation>
    </message>
    <message>
      <source>{section} is dead</source>
      <extracomment>ars/tracking/equipment.py</extracomment>
      <translation>{section}斷電</translation>
    </message>
    <message>
      <source>{segment} is blocked</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>{segment}封鎖中</translation>
    </message>
    <message>
      <source>{selection}: trains ({count})</source>
      <extracomment>ui/reports/drill.py</extracomment>
      <translation>{selection}：{count} 列車</translation>
    </message>
    <message>
      <source>{shown} of {total}</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>{shown}／{total}</translation>
    </message>
    <message>
      <source>{signal} has failed</source>
      <extracomment>ctc/interlocking/proving.py</extracomment>
      <translation>{signal}故障</translation>
    </message>
    <message>
      <source>{signal} is an automatic block signal</source>
      <extracomment>ars/handlers/signalling.py</extracomment>
      <translation>{signal}是自動閉塞號誌機</translation>
    </message>
    <message>
      <source>{signal} is not a starting signal</source>
      <extracomment>ars/handlers/signalling.py</extracomment>
      <translation>{signal}不是出發號誌機</translation>
    </message>
    <message>
      <source>{signal} is set to follow</source>
      <extracomment>ars/routing/manual.py</extracomment>
      <translation>{signal}跟隨中</translation>
    </message>
    <message>
      <source>{signal} is worked by hand</source>
      <extracomment>ars/runtime/people/handover.py</extracomment>
      <translation>{signal}為手動控制</translation>
    </message>
    <message>
      <source>{size} of {most} bytes</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>{size} / {most} 位元組</translation>
    </message>
    <message>
      <source>{slot}: {name}</source>
      <extracomment>ui/editor/filing.py</extracomment>
      <translation>{slot}：{name}</translation>
    </message>
    <message>
      <source>{sound} of {count} sound</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>{sound}／{count} 正常</translation>
    </message>
    <message>
      <source>{start} {departure} to {finish} {arrival}</source>
      <extracomment>timetable/comparison.py</extracomment>
      <translation>{start} {departure} 開，{finish} {arrival} 到</translation>
    </message>
    <message>
      <source>{start}–{finish} in the hour from {time}: {seconds} s lost a day, by {trains}</source>
      <extracomment>ars/studies/trial.py</extracomment>
      <translation>{start}–{finish}，{time} 起一小時內：每日增加誤點 {seconds} 秒，車次 {trains}</translation>
    </message>
    <message>
      <source>{start}–{finish} line {number}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{start}–{finish}間第 {number} 線</translation>
    </message>
    <message>
      <source>{subject} ({detail})</source>
      <extracomment>ctc/protocols/mss/findings.py</extracomment>
      <translation>{subject}（{detail}）</translation>
    </message>
    <message>
      <source>{subject}: {state}</source>
      <extracomment>ars/journal/replay/wording.py</extracomment>
      <translation>{subject}：{state}</translation>
    </message>
    <message>
      <source>{summary} · then forms {number}</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>{summary} · 繼走 {number} 次</translation>
    </message>
    <message>
      <source>{time} from {place}</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>{time} {place}始發</translation>
    </message>
    <message>
      <source>{title}: {count} rows. Write an Excel or CSV file with --table {name}.</source>
      <extracomment>ui/reports/pdf.py</extracomment>
      <translation>{title}：{count} 列。請以 --table {name} 輸出 Excel 或 CSV 檔。</translation>
    </message>
    <message>
      <source>{total} This is a rough figure: so far, trains are regulated only until {time}.</source>
      <extracomment>ui/console/advice/what_if.py</extracomment>
      <translation>{total}此為概估：目前運轉整理只試算至 {time}。</translation>
    </message>
    <message>
      <source>{track} is blocked</source>
      <extracomment>ctc/supervision/route_checks.py</extracomment>
      <translation>{track}封鎖中</translation>
    </message>
    <message>
      <source>{track} is not blocked</source>
      <extracomment>ars/handlers/signalling.py</extracomment>
      <translation>{track}未封鎖</translation>
    </message>
    <message>
      <source>{track} is occupied</source>
      <extracomment>ctc/supervision/route_checks.py</extracomment>
      <translation>{track}有車</translation>
    </message>
    <message>
      <source>{trains} wait for each other</source>
      <extracomment>ars/routing/standstill.py</extracomment>
      <translation>{trains} 次互相等候</translation>
    </message>
    <message>
      <source>{trains} wait for each other: {way_out}</source>
      <extracomment>ars/routing/standstill.py</extracomment>
      <translation>{trains} 次互相等候：{way_out}</translation>
    </message>
    <message>
      <source>{trains} would block each other for good</source>
      <extracomment>ars/handlers/running.py</extracomment>
      <translation>{trains} 次將互相阻擋而無法行駛</translation>
    </message>
    <message>
      <source>{train} (in test mode)</source>
      <extracomment>ars/handlers/radio.py</extracomment>
      <translation>{train}（測試模式）</translation>
    </message>
    <message>
      <source>{train} ({late} of {days} days)</source>
      <extracomment>ui/reports/story.py</extracomment>
      <translation>{train} 次（{days} 天中 {late} 天）</translation>
    </message>
    <message>
      <source>{train} already has its stock</source>
      <extracomment>ars/handlers/timetable.py</extracomment>
      <translation>{train} 次已指定編組</translation>
    </message>
    <message>
      <source>{train} already late at {place}</source>
      <extracomment>ui/reports/terms.py</extracomment>
      <translation>{train} 次在{place}已誤點</translation>
    </message>
    <message>
      <source>{train} already stops at {place}</source>
      <extracomment>ars/handlers/timetable.py</extracomment>
      <translation>{train} 次原本就停靠{place}</translation>
    </message>
    <message>
      <source>{train} and {other} cross at {place}</source>
      <extracomment>ars/handlers/running.py</extracomment>
      <translation>{train} 次與 {other} 次在{place}交會</translation>
    </message>
    <message>
      <source>{train} and {other} meet at {place}</source>
      <extracomment>ui/console/advice/what_if.py</extracomment>
      <translation>{train} 次與 {other} 次在{place}交會或待避</translation>
    </message>
    <message>
      <source>{train} and {other} oppose each other on {line}</source>
      <extracomment>ctc/simulator/equipment/safety.py</extracomment>
      <translation>{train} 次與 {other} 次在{line}對向行駛</translation>
    </message>
    <message>
      <source>{train} arrives first and takes {track}, to leave the main track to {other}</source>
      <extracomment>ars/regulation/tracks.py</extracomment>
      <translation>{train} 次先到，進入{track}，將正線讓給 {other} 次</translation>
    </message>
    <message>
      <source>{train} cannot go before {other} on {track}: {trains} would deadlock</source>
      <extracomment>ars/regulation/rules.py</extracomment>
      <translation>{train} 次不能先於 {other} 次使用{track}：{trains} 次將互相阻擋</translation>
    </message>
    <message>
      <source>{train} cannot use {track}</source>
      <extracomment>ars/handlers/running.py</extracomment>
      <translation>{train} 次不能使用{track}</translation>
    </message>
    <message>
      <source>{train} does not stop at {place}</source>
      <extracomment>ars/handlers/timetable.py</extracomment>
      <translation>{train} 次不停{place}</translation>
    </message>
    <message>
      <source>{train} ends at its next station</source>
      <extracomment>ars/handlers/timetable.py</extracomment>
      <translation>{train} 次以下一站為終點</translation>
    </message>
    <message>
      <source>{train} ends at {place}</source>
      <extracomment>ars/handlers/running.py</extracomment>
      <translation>{train} 次以{place}為終點</translation>
    </message>
    <message>
      <source>{train} forms {other} at {place}</source>
      <extracomment>ars/handlers/timetable.py</extracomment>
      <translation>{train} 次在{place}改為 {other} 次繼走或折返</translation>
    </message>
    <message>
      <source>{train} gains {time}</source>
      <extracomment>ars/optimiser/weighing.py</extracomment>
      <translation>{train} 次減少誤點 {time}</translation>
    </message>
    <message>
      <source>{train} goes before {other} on {track}, and saves {time}</source>
      <extracomment>ars/regulation/rules.py</extracomment>
      <translation>{train} 次先於 {other} 次使用{track}，可節省 {time}</translation>
    </message>
    <message>
      <source>{train} has a clear signal at {where} and has not moved; perhaps by {time}</source>
      <extracomment>ars/regulation/explain.py</extracomment>
      <translation>{train} 次在{where}已獲進行號誌但尚未開動；預估 {time}</translation>
    </message>
    <message>
      <source>{train} has finished</source>
      <extracomment>ars/journal/replay/search.py</extracomment>
      <translation>{train} 次已結束運轉</translation>
    </message>
    <message>
      <source>{train} has left {place} for a line outside its booked run</source>
      <extracomment>ars/tracking/monitoring.py</extracomment>
      <translation>{train} 次由{place}駛往行駛區間以外的路線</translation>
    </message>
    <message>
      <source>{train} has left {place} towards {towards}, which is not its booked direction</source>
      <extracomment>ars/tracking/monitoring.py</extracomment>
      <translation>{train} 次由{place}駛往{towards}，與時刻表方向不符</translation>
    </message>
    <message>
      <source>{train} has no timetable for where it is</source>
      <extracomment>ars/handlers/lookup.py</extracomment>
      <translation>{train} 次在目前位置沒有時刻表</translation>
    </message>
    <message>
      <source>{train} has no timetable, and is worked by hand</source>
      <extracomment>ars/regulation/explain.py</extracomment>
      <translation>{train} 次沒有時刻表，以手動控制</translation>
    </message>
    <message>
      <source>{train} has no way on that avoids a deadlock</source>
      <extracomment>ars/regulation/explain.py</extracomment>
      <translation>{train} 次沒有可避免互相阻擋的走法</translation>
    </message>
    <message>
      <source>{train} has no way on, as {trains} block each other: {way_out}</source>
      <extracomment>ars/regulation/replanning.py</extracomment>
      <translation>{train} 次無路可行，因 {trains} 次互相阻擋：{way_out}</translation>
    </message>
    <message>
      <source>{train} has not appeared at {place}</source>
      <extracomment>ars/regulation/replanning.py</extracomment>
      <translation>{train} 次尚未在{place}出現</translation>
    </message>
    <message>
      <source>{train} has {allowed} s from {start} to {finish}, and needs {least} s</source>
      <extracomment>timetable/conflicts.py</extracomment>
      <translation>{train} 次由{start}至{finish}只有 {allowed} 秒，至少需要 {least} 秒</translation>
    </message>
    <message>
      <source>{train} is added, leaving {place} at {time}</source>
      <extracomment>ars/handlers/timetable.py</extracomment>
      <translation>加開 {train} 次，{time} 由{place}開出</translation>
    </message>
    <message>
      <source>{train} is already automatic</source>
      <extracomment>ars/handlers/running.py</extracomment>
      <translation>{train} 次已是自動控制</translation>
    </message>
    <message>
      <source>{train} is already manual</source>
      <extracomment>ars/handlers/running.py</extracomment>
      <translation>{train} 次已是手動控制</translation>
    </message>
    <message>
      <source>{train} is already on the panel</source>
      <extracomment>ars/handlers/numbers.py</extracomment>
      <translation>{train} 次已在表示盤上</translation>
    </message>
    <message>
      <source>{train} is at its stop at {where}, until about {time}</source>
      <extracomment>ars/regulation/explain.py</extracomment>
      <translation>{train} 次停靠{where}，約至 {time}</translation>
    </message>
    <message>
      <source>{train} is calling: {causes}</source>
      <extracomment>ars/handlers/radio.py</extracomment>
      <translation>{train} 來話：{causes}</translation>
    </message>
    <message>
      <source>{train} is cancelled</source>
      <extracomment>ars/handlers/timetable.py</extracomment>
      <translation>{train} 次停駛</translation>
    </message>
    <message>
      <source>{train} is cancelled by its depot, and no train waits for it</source>
      <extracomment>ars/centre.py</extracomment>
      <translation>{train} 次已由機務段停駛，其他列車不再等候</translation>
    </message>
    <message>
      <source>{train} is held at {place}</source>
      <extracomment>ars/handlers/running.py</extracomment>
      <translation>{train} 次留置於{place}</translation>
    </message>
    <message>
      <source>{train} is held at {place} until {time}</source>
      <extracomment>ars/handlers/running.py</extracomment>
      <translation>{train} 次留置於{place}至 {time}</translation>
    </message>
    <message>
      <source>{train} is held at {where} until the dispatcher releases it</source>
      <extracomment>ars/regulation/explain.py</extracomment>
      <translation>{train} 次留置於{where}，直到調度員解除</translation>
    </message>
    <message>
      <source>{train} is held at {where} until {time}</source>
      <extracomment>ars/regulation/explain.py</extracomment>
      <translation>{train} 次留置於{where}至 {time}</translation>
    </message>
    <message>
      <source>{train} is held: {cause}</source>
      <extracomment>ars/tracking/monitoring.py</extracomment>
      <translation>{train} 次受阻：{cause}</translation>
    </message>
    <message>
      <source>{train} is in front</source>
      <extracomment>ars/routing/setter.py</extracomment>
      <translation>前方有 {train} 次</translation>
    </message>
    <message>
      <source>{train} is left out, because its number does not fit</source>
      <extracomment>ars/runtime/links/tid_entry.py</extracomment>
      <translation>{train} 次的車次號碼不符格式，未予傳送</translation>
    </message>
    <message>
      <source>{train} is no longer running</source>
      <extracomment>ars/handlers/lookup.py</extracomment>
      <translation>{train} 次已不再行駛</translation>
    </message>
    <message>
      <source>{train} is not being held.</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>{train} 次並未停等。</translation>
    </message>
    <message>
      <source>{train} is not held</source>
      <extracomment>ars/handlers/running.py</extracomment>
      <translation>{train} 次未被留置</translation>
    </message>
    <message>
      <source>{train} is not on the panel</source>
      <extracomment>ars/handlers/numbers.py</extracomment>
      <translation>{train} 次不在表示盤上</translation>
    </message>
    <message>
      <source>{train} is not ready at {place}, and no train waits for it</source>
      <extracomment>ars/regulation/replanning.py</extracomment>
      <translation>{train} 次在{place}尚未整備完成，其他列車不再等候</translation>
    </message>
    <message>
      <source>{train} is not yet ready in its depot</source>
      <extracomment>ars/regulation/explain.py</extracomment>
      <translation>{train} 次在機務段尚未整備完成</translation>
    </message>
    <message>
      <source>{train} is offered at {place}</source>
      <extracomment>ars/journal/replay/search.py</extracomment>
      <translation>{train} 次於{place}準備出庫</translation>
    </message>
    <message>
      <source>{train} is on {track}</source>
      <extracomment>ars/journal/replay/search.py</extracomment>
      <translation>{train} 次位於{track}</translation>
    </message>
    <message>
      <source>{train} is overdue at or after {place}</source>
      <extracomment>ars/tracking/monitoring.py</extracomment>
      <translation>{train} 次在{place}或其後逾時未動</translation>
    </message>
    <message>
      <source>{train} is overdue for no reason that the centre can see; perhaps by {time}</source>
      <extracomment>ars/regulation/explain.py</extracomment>
      <translation>{train} 次逾時未到，中央無法得知原因；預估 {time}</translation>
    </message>
    <message>
      <source>{train} is overdue, and gives its route at {place} up to {other}, which would otherwise lose {time}</source>
      <extracomment>ars/regulation/rules.py</extracomment>
      <translation>{train} 次逾時未動，其在{place}的進路讓給 {other} 次，否則後者將延誤 {time}</translation>
    </message>
    <message>
      <source>{train} is overdue, and gives up its route at {place}, which is in the way of {other}</source>
      <extracomment>ars/regulation/rules.py</extracomment>
      <translation>{train} 次逾時未動，取消其在{place}妨礙 {other} 次的進路</translation>
    </message>
    <message>
      <source>{train} is ready at {place} {time} late, and is given a new path</source>
      <extracomment>ars/regulation/replanning.py</extracomment>
      <translation>{train} 次在{place}晚 {time}整備完成，已重新排點</translation>
    </message>
    <message>
      <source>{train} is released</source>
      <extracomment>ars/handlers/running.py</extracomment>
      <translation>{train} 次解除留置</translation>
    </message>
    <message>
      <source>{train} is {minutes} min late at {place}</source>
      <extracomment>ars/tracking/monitoring.py</extracomment>
      <translation>{train} 次在{place}誤點 {minutes} 分</translation>
    </message>
    <message>
      <source>{train} is {time} late behind {other}, and is given a new path</source>
      <extracomment>ars/regulation/rules.py</extracomment>
      <translation>{train} 次在 {other} 次之後誤點 {time}，已重新排點</translation>
    </message>
    <message>
      <source>{train} loses {time}</source>
      <extracomment>ars/optimiser/weighing.py</extracomment>
      <translation>{train} 次增延 {time}</translation>
    </message>
    <message>
      <source>{train} makes an extra stop at {place}</source>
      <extracomment>ars/handlers/timetable.py</extracomment>
      <translation>{train} 次在{place}臨時停車</translation>
    </message>
    <message>
      <source>{train} needs two places or more, and times before 48:00</source>
      <extracomment>ui/server/routes/plans.py</extracomment>
      <translation>{train} 次至少須有兩個站，且時刻須在 48:00 之前</translation>
    </message>
    <message>
      <source>{train} passed {signal} after its route was released</source>
      <extracomment>ctc/simulator/equipment/safety.py</extracomment>
      <translation>{train} 次在進路解鎖後越過{signal}</translation>
    </message>
    <message>
      <source>{train} passed {signal} at stop</source>
      <extracomment>ctc/simulator/equipment/safety.py</extracomment>
      <translation>{train} 次冒進{signal}</translation>
    </message>
    <message>
      <source>{train} ran into {other} on {circuit}</source>
      <extracomment>ctc/simulator/equipment/safety.py</extracomment>
      <translation>{train} 次於{circuit}撞及 {other} 次</translation>
    </message>
    <message>
      <source>{train} ran onto {points} while they were moving</source>
      <extracomment>ctc/simulator/equipment/safety.py</extracomment>
      <translation>{train} 次駛入扳轉中的{points}</translation>
    </message>
    <message>
      <source>{train} ran onto {points}, which lay wrongly</source>
      <extracomment>ctc/simulator/equipment/safety.py</extracomment>
      <translation>{train} 次駛入方位不對的{points}</translation>
    </message>
    <message>
      <source>{train} ran through the buffer stop on {circuit}</source>
      <extracomment>ctc/simulator/equipment/safety.py</extracomment>
      <translation>{train} 次於{circuit}衝出止衝擋</translation>
    </message>
    <message>
      <source>{train} shows: {text}</source>
      <extracomment>ctc/simulator/peers/radio.py</extracomment>
      <translation>{train} 次顯示：{text}</translation>
    </message>
    <message>
      <source>{train} starts, ends or reverses at {place}</source>
      <extracomment>ars/handlers/timetable.py</extracomment>
      <translation>{train} 次在{place}始發、終到或折返</translation>
    </message>
    <message>
      <source>{train} takes another route to {track}, as {cause}</source>
      <extracomment>ars/regulation/tracks.py</extracomment>
      <translation>因{cause}，{train} 次改經其他進路至{track}</translation>
    </message>
    <message>
      <source>{train} uses {track}</source>
      <extracomment>ars/handlers/running.py</extracomment>
      <translation>{train} 次使用{track}</translation>
    </message>
    <message>
      <source>{train} uses {track} instead of {planned}, as {cause}</source>
      <extracomment>ars/regulation/tracks.py</extracomment>
      <translation>因{cause}，{train} 次由{planned}改用{track}</translation>
    </message>
    <message>
      <source>{train} uses {track} instead of {planned}, so that {waiter} does not lose {time} waiting for {holder}</source>
      <extracomment>ars/regulation/rules.py</extracomment>
      <translation>{train} 次由{planned}改用{track}，以免 {waiter} 次因等候 {holder} 次而延誤 {time}</translation>
    </message>
    <message>
      <source>{train} vanished outside {place}, and is taken to have finished there: check this</source>
      <extracomment>ars/tracking/lost_numbers.py</extracomment>
      <translation>{train} 次在{place}站外消失，視為已在該站結束運轉：請確認</translation>
    </message>
    <message>
      <source>{train} waits at {where} for the dispatcher to set its route</source>
      <extracomment>ars/regulation/explain.py</extracomment>
      <translation>{train} 次在{where}等候調度員設定進路</translation>
    </message>
    <message>
      <source>{train} waits at {where} for {other}, until about {time}</source>
      <extracomment>ars/regulation/explain.py</extracomment>
      <translation>{train} 次在{where}等候 {other} 次，約至 {time}</translation>
    </message>
    <message>
      <source>{train} waits at {where} for {other}, which would otherwise lose {time}</source>
      <extracomment>ars/regulation/rules.py</extracomment>
      <translation>{train} 次在{where}等候 {other} 次，否則後者將延誤 {time}</translation>
    </message>
    <message>
      <source>{train} waits at {where} until about {time}, as {cause}</source>
      <extracomment>ars/regulation/explain.py</extracomment>
      <translation>{train} 次在{where}等候，約至 {time}，因{cause}</translation>
    </message>
    <message>
      <source>{train} waits at {where} until this ends: {cause}</source>
      <extracomment>ars/regulation/explain.py</extracomment>
      <translation>{train} 次在{where}等候下列狀況排除：{cause}</translation>
    </message>
    <message>
      <source>{train} waits behind {other}, until about {time}</source>
      <extracomment>ars/regulation/explain.py</extracomment>
      <translation>{train} 次在 {other} 次後方等候，約至 {time}</translation>
    </message>
    <message>
      <source>{train} waits {time} at {where} for {other}, to fit the changed plan</source>
      <extracomment>ars/regulation/rules.py</extracomment>
      <translation>為配合變更後的計畫，{train} 次在{where}等候 {other} 次 {time}</translation>
    </message>
    <message>
      <source>{train} was lost, and has been moved to {track}: check its number</source>
      <extracomment>ars/tracking/lost_numbers.py</extracomment>
      <translation>{train} 次追蹤中斷，已移至{track}：請核對車次</translation>
    </message>
    <message>
      <source>{train}, now at {place}</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>{train} 次（原訂{place}）</translation>
    </message>
    <message>
      <source>{train}, which has no timetable, is on {track}</source>
      <extracomment>ars/tracking/numbering.py</extracomment>
      <translation>沒有時刻表的 {train} 次位於{track}</translation>
    </message>
    <message>
      <source>{unit} has failed</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>{unit}故障</translation>
    </message>
    <message>
      <source>{unit} has lost the train's controller</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>{unit}與車載控制器斷線</translation>
    </message>
    <message>
      <source>{unit} {number} in car {car}</source>
      <extracomment>ctc/protocols/otc/codes.py</extracomment>
      <translation>{car} 車 {number} 號{unit}</translation>
    </message>
    <message>
      <source>{up} of {count} up</source>
      <extracomment>ui/web/screens/technician.py</extracomment>
      <translation>{up}／{count} 正常</translation>
    </message>
    <message>
      <source>{what}: {source} → {target}</source>
      <extracomment>ui/editor/pages/plans.py</extracomment>
      <translation>{what}：{source} → {target}</translation>
    </message>
    <message>
      <source>{who} at {desk}, which has no area</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>{who}於 {desk}，沒有管轄區</translation>
    </message>
    <message>
      <source>{who} at {desk}, working {areas}</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>{who}於 {desk}，管轄{areas}</translation>
    </message>
    <message>
      <source>{who}, only watching</source>
      <extracomment>ui/remote/territory.py</extracomment>
      <translation>{who}，僅監看</translation>
    </message>
    <message>
      <source>{within}, by class</source>
      <extracomment>ui/reports/front.py</extracomment>
      <translation>車種別 {within}</translation>
    </message>
    <message>
      <source>{within}, compared</source>
      <extracomment>ui/reports/tables.py</extracomment>
      <translation>{within}（比較對象）</translation>
    </message>
    <message>
      <source>“{words}” could be {first} or {second}.</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>「{words}」可能是{first}或{second}。</translation>
    </message>
    <message>
      <source>“{words}” is not a time. Write it as 14:05.</source>
      <extracomment>ui/console/controls/forms.py</extracomment>
      <translation>「{words}」不是時刻，請寫成 14:05 的形式。</translation>
    </message>
    <message>
      <source>“{words}” is not a whole number.</source>
      <extracomment>ui/console/radio/verbs.py</extracomment>
      <translation>「{words}」不是整數。</translation>
    </message>
    <message>
      <source>−1 min</source>
      <extracomment>ui/replay/transport.py</extracomment>
      <translation>−1 分</translation>
    </message>
    <message>
      <source>▸ {text}</source>
      <extracomment>ui/console/radio/box.py</extracomment>
      <translation>▸ {text}</translation>
    </message>
    <message>
      <source>◀ Step</source>
      <extracomment>ui/replay/transport.py</extracomment>
      <translation>◀ 上一步</translation>
    </message>
  </context>
</TS>
